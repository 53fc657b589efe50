package xmp

import (
	"bytes"
	"cmp"
	"crypto/fips140"
	"crypto/md5"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/jpegkit/jpegkit/jfif"
)

// What does not fit the main packet goes into an extended one, which is cut into
// segments. Each has the identifier, the packet's GUID and length, and its own
// offset. The main packet names the GUID (XMP part 3, 1.1.3.1).
const (
	extendedIdentifier = "http://ns.adobe.com/xmp/extension/\x00"
	guidLen            = 32
	lengthAt           = len(extendedIdentifier) + guidLen
	offsetAt           = lengthAt + 4
	chunkAt            = offsetAt + 4
	maxChunk           = 65533 - chunkAt
)

// IsExtended reports whether a segment holds a part of an extended packet.
func IsExtended(s jfif.Segment) bool {
	return s.Marker == jfif.APP1 && bytes.HasPrefix(s.Payload, []byte(extendedIdentifier))
}

// Extended returns the extended packets among some segments, as much of each as there is.
func Extended(segments []jfif.Segment) (packets [][]byte) {
	byGUID := map[string][]jfif.Segment{}
	for _, s := range segments {
		if IsExtended(s) {
			byGUID[GUID(s)] = append(byGUID[GUID(s)], s)
		}
	}
	for _, guid := range slices.Sorted(maps.Keys(byGUID)) {
		packet, _, _ := join(byGUID[guid], guid)
		packets = append(packets, packet)
	}
	return packets
}

func isLink(n *node) bool { return n.is("xmpNote", "HasExtendedXMP") }

// GUID returns the GUID of the packet that a segment is a part of, or "".
func GUID(s jfif.Segment) string {
	if !IsExtended(s) || len(s.Payload) < chunkAt {
		return ""
	}
	return string(s.Payload[len(extendedIdentifier):lengthAt])
}

// join returns the packet with a GUID, whether it is whole, and the segments that are no part of it.
func join(segments []jfif.Segment, guid string) (packet []byte, whole bool, others []jfif.Segment) {
	var parts [][]byte
	size := 0
	for _, s := range segments {
		if guid == "" || GUID(s) != guid {
			others = append(others, s)
			continue
		}
		parts = append(parts, s.Payload)
		size += len(s.Payload) - chunkAt
	}
	offset := func(part []byte) int64 { return int64(binary.BigEndian.Uint32(part[offsetAt:])) }
	slices.SortStableFunc(parts, func(a, b []byte) int { return cmp.Compare(offset(a), offset(b)) })
	packet, whole = make([]byte, 0, size), size > 0
	for _, part := range parts {
		length := int64(binary.BigEndian.Uint32(part[lengthAt:]))
		whole = whole && offset(part) == int64(len(packet)) && length == int64(size)
		packet = append(packet, part[chunkAt:]...)
	}
	return packet, whole, others
}

// split cuts an extended packet into segments. Its GUID is its MD5 digest.
func split(packet []byte) (segments []jfif.Segment, guid string) {
	// The digest is a name, and guards nothing.
	fips140.WithoutEnforcement(func() { guid = fmt.Sprintf("%X", md5.Sum(packet)) })
	for at := 0; at < len(packet); at += maxChunk {
		payload := []byte(extendedIdentifier + guid)
		payload = binary.BigEndian.AppendUint32(payload, uint32(len(packet)))
		payload = binary.BigEndian.AppendUint32(payload, uint32(at))
		payload = append(payload, packet[at:min(at+maxChunk, len(packet))]...)
		segments = append(segments, jfif.Segment{Marker: jfif.APP1, Payload: payload})
	}
	return segments, guid
}
