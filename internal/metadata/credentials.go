package metadata

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// Signed reports whether a file has content credentials: a C2PA manifest, or a link
// to one in XMP. They sign the coded bytes, so even a lossless rewrite breaks them.
func Signed(m Set) bool {
	return len(manifests(m.Other)) > 0 || slices.ContainsFunc(m.xmpPackets(), xmp.LinksToManifest)
}

// A manifest is a JUMBF box in APP11 segments. Each has "JP", the box's instance
// number, a sequence number, and the box's length and type. In the first, a
// description box follows, whose content begins with the kind of data.
const (
	app11                 = jfif.APP0 + 11
	instanceAt, boxAt     = 2, 8
	boxHeaderLen          = 8
	longBoxLen, lengthLen = "\x00\x00\x00\x01", 8 // such a length is followed by one of 64 bits
)

// boxInstance returns the number of the box that a segment holds a part of.
func boxInstance(s jfif.Segment) (instance uint16, ok bool) {
	if _, ok := identified(s, app11, "JP"); !ok || len(s.Payload) < boxAt {
		return 0, false
	}
	return binary.BigEndian.Uint16(s.Payload[instanceAt:]), true
}

func beginsManifest(box []byte) bool {
	has := func(at int, text string) bool { return at <= len(box) && bytes.HasPrefix(box[at:], []byte(text)) }
	kindAt := 2 * boxHeaderLen
	if has(0, longBoxLen) {
		kindAt += lengthLen
	}
	return has(len(longBoxLen), "jumb") && has(kindAt, "c2pa")
}

// manifests returns the instance numbers of the boxes that are manifests.
func manifests(segments []jfif.Segment) map[uint16]bool {
	instances := map[uint16]bool{}
	for _, s := range segments {
		if instance, ok := boxInstance(s); ok && beginsManifest(s.Payload[boxAt:]) {
			instances[instance] = true
		}
	}
	return instances
}

// dropManifests leaves all other data in APP11. m.Other must be m's own.
func (m *Set) dropManifests() {
	isManifest := manifests(m.Other)
	m.Other = slices.DeleteFunc(m.Other, func(s jfif.Segment) bool {
		instance, ok := boxInstance(s)
		return ok && isManifest[instance]
	})
}
