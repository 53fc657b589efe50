// Package trailer takes apart what follows a picture's EOI: gain maps, previews,
// further pictures, a motion photo's video, and vendors' data.
//
// [Split] finds the parts by their own syntax, since other editors often leave
// the offsets in a file's header stale. The multi-picture index and XMP's
// container directory only help to tell what a picture is for.
//
// To describe a file, or to remark on a trailer that is dropped, pass the parts
// to [Names]. A location may be in a video, which [Part.HasLocation] tells, or
// in a picture's [Part.Segments]. Whoever drops a gain map must also drop the
// segments for which [IsISOGainMap] holds, and its mention in XMP.
package trailer

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/jfif"
)

// A Kind says what a part is.
type Kind int

// The kinds from GainMap on are JPEG files.
const (
	Unknown Kind = iota
	Padding      // zeros or 0xFF alone
	Video
	GainMap // Ultra HDR, ISO 21496-1 or Apple's
	Preview
	DepthMap // or a matte
	Picture
)

// IsJPEG reports whether a part of this kind is one whole JPEG file.
func (k Kind) IsJPEG() bool { return k >= GainMap }

// A Part is a stretch of a trailer.
type Part struct {
	Kind Kind
	Data []byte
	// Entry is its place in the multi-picture index, or 0 if it has none.
	Entry int
	// Semantic is what XMP's container directory calls a picture, if anything.
	Semantic string
}

// An Item is an entry of XMP's container directory.
type Item struct {
	Semantic string
	Length   int
}

// Split returns the parts of a trailer, which together are all of it and share
// its memory. segments and items are the main picture's, and may be nil.
func Split(data []byte, segments []jfif.Segment, items []Item) []Part {
	parts := cut(data)
	var entries []mpf.Entry
	if i := slices.IndexFunc(segments, mpf.IsIndex); i >= 0 {
		entries = mpf.Entries(segments[i])
	}
	matchEntries(parts, entries)
	for _, item := range items {
		i := slices.IndexFunc(parts, func(p Part) bool {
			return p.Kind == Picture && p.Semantic == "" && len(p.Data) == item.Length
		})
		if i >= 0 && item.Semantic != "Primary" {
			parts[i].Semantic = item.Semantic
		}
	}
	for i, p := range parts {
		if p.Kind != Picture {
			continue
		}
		var entry mpf.Entry
		if p.Entry > 0 {
			entry = entries[p.Entry]
		}
		parts[i].Kind = p.purpose(entry)
	}
	return parts
}

// matchEntries pairs the index's entries with pictures of their size, and those that remain in order.
func matchEntries(parts []Part, entries []mpf.Entry) {
	claim := func(entry int, anySize bool) bool {
		i := slices.IndexFunc(parts, func(p Part) bool {
			fits := anySize || int64(len(p.Data)) == int64(entries[entry].Size)
			return p.Kind == Picture && p.Entry == 0 && fits
		})
		if i >= 0 {
			parts[i].Entry = entry
		}
		return i >= 0
	}
	var unmatched []int
	for entry := 1; entry < len(entries); entry++ {
		if !claim(entry, false) {
			unmatched = append(unmatched, entry)
		}
	}
	for _, entry := range unmatched {
		claim(entry, true)
	}
}

// ISOGainMap begins the payload of ISO 21496-1's segment.
const ISOGainMap = "urn:iso:std:iso:ts:21496:-1\x00"

// IsISOGainMap reports whether a segment is that of ISO 21496-1. In the main
// picture it holds two version numbers; in the map, the parameters follow them.
func IsISOGainMap(s jfif.Segment) bool {
	return s.Marker == jfif.APP2 && bytes.HasPrefix(s.Payload, []byte(ISOGainMap))
}

// IsGainMap reports whether the first bytes of a picture, or its entry in the index, show it to be a gain map.
func IsGainMap(start []byte, entry mpf.Entry) bool {
	return Part{Kind: Picture, Data: start}.purpose(entry) == GainMap
}

// purpose tells what a picture is for.
func (p Part) purpose(entry mpf.Entry) Kind {
	isGainMap, isDepthMap := p.Semantic == "GainMap" || entry.IsGainMap(), p.Semantic == "Depth" || p.Semantic == "Confidence"
	for s := range p.Segments {
		const versionsLen = 4
		hasParameters := IsISOGainMap(s) && len(s.Payload) > len(ISOGainMap)+versionsLen
		isXMP := s.Marker == jfif.APP1 && bytes.HasPrefix(s.Payload, []byte("http://ns.adobe.com/xap/"))
		isGainMap = isGainMap || hasParameters || isXMP && containsAny(s.Payload, ":GainMapMax", "aux:hdrgainmap")
		isDepthMap = isDepthMap || isXMP && containsAny(s.Payload, "ns.apple.com/depthData", ":AuxiliaryImageType")
	}
	switch {
	case isGainMap:
		return GainMap
	case isDepthMap:
		return DepthMap
	case entry.IsPreview():
		return Preview
	}
	return Picture
}

func containsAny(data []byte, words ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return bytes.Contains(data, []byte(w)) })
}

// Segments yields the APPn and COM segments of a part that is a JPEG file.
func (p Part) Segments(yield func(jfif.Segment) bool) {
	if !p.Kind.IsJPEG() {
		return
	}
	walkJPEG(p.Data, func(s jfif.Segment) bool {
		isMetadata := s.Marker >= jfif.APP0 && s.Marker <= jfif.APP15 || s.Marker == jfif.COM
		return !isMetadata || yield(s)
	})
}

// HasLocation reports whether a part is a video that says where it was taken,
// in QuickTime's way, in 3GPP's or in Apple's.
func (p Part) HasLocation() bool {
	if p.Kind != Video {
		return false
	}
	// Only the movie box is searched, since coded frames may hold any four bytes.
	found := false
	start := max(bytes.Index(p.Data, []byte("ftyp"))-boxSizeLen, 0)
	walkMP4(p.Data[start:], func(kind string, box []byte) {
		found = found || kind == "moov" && containsAny(box, "\xA9xyz", "loci", "quicktime.location")
	})
	return found
}

// Has reports whether any part is of a kind.
func Has(parts []Part, kind Kind) bool {
	return slices.ContainsFunc(parts, func(p Part) bool { return p.Kind == kind })
}

// Len returns the number of bytes in the parts.
func Len(parts []Part) (n int) {
	for _, p := range parts {
		n += len(p.Data)
	}
	return n
}

// Names lists the parts that are recognized, as in "a gain map and 2 previews". It is empty if none is.
func Names(parts []Part) string {
	var counts [Picture + 1]int
	for _, p := range parts {
		counts[p.Kind]++
	}
	nouns := [...]string{GainMap: "gain map", Preview: "preview", DepthMap: "depth map", Picture: "further picture", Video: "video"}
	var names []string
	for _, kind := range []Kind{GainMap, Preview, DepthMap, Picture, Video} {
		if n := counts[kind]; n == 1 {
			names = append(names, "a "+nouns[kind])
		} else if n > 1 {
			names = append(names, fmt.Sprintf("%d %ss", n, nouns[kind]))
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
