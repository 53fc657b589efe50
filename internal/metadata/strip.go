package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// stripped returns what outlasts [Edit.Strip]. It starts from nothing, so that no unknown thing can stay.
func (m *Set) stripped(e *Edit, c change.Change, orientation int) Set {
	kept := Set{Density: m.Density, Trailer: m.Trailer}
	var essentials exif.Essentials
	if e.KeepProfile || e.KeepLook {
		kept.ICC, essentials.AdobeRGB = m.ICC, m.ICC == nil && exif.StatesAdobeRGB(m.EXIF)
	}
	if e.KeepLook {
		essentials.Orientation = orientation
		// A viewer may make more of a profile's chunks than we can.
		kept.Other = slices.DeleteFunc(slices.Clone(m.Other), func(s jfif.Segment) bool { return !isProfileChunk(s) })
	}
	parts := m.TrailerParts()
	if len(parts) > 0 || e.Embedded {
		kept.XMP = xmp.Declarations(m.XMP, c)
		kept.Other = m.appendDeclarations(kept.Other, c, e.Embedded || trailer.Has(parts, trailer.Picture))
	}
	if trailer.Has(parts, trailer.GainMap) {
		essentials.AppleNote = exif.AppleHeadroom(m.EXIF)
	}
	kept.EXIF = essentials.Bytes()
	return kept
}

// appendDeclarations appends those of m.Other that speak of the trailer's parts. The
// pictures of a series, such as a stereo pair, need all that their index says of them.
func (m *Set) appendDeclarations(dst []jfif.Segment, c change.Change, isSeries bool) []jfif.Segment {
	for _, s := range m.Other {
		switch {
		case trailer.IsISOGainMap(s), mpf.IsIndex(s) && isSeries:
			dst = append(dst, s)
		case mpf.IsIndex(s):
			dst = append(dst, mpf.Bare(s))
		case isXMP(s):
			if packet := xmp.Declarations(s.Payload[len(xmpIdentifier):], c); packet != nil {
				dst = append(dst, jfif.Segment{Marker: s.Marker, Payload: append([]byte(xmpIdentifier), packet...)})
			}
		}
	}
	return dst
}
