package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
)

// maxPartMetadata is how far a picture in the trailer is searched.
const maxPartMetadata = 64 << 20

// HasLocation reports whether EXIF, a maker note, XMP or IPTC holds coordinates
// or a place's name, or a picture or a video in the trailer does.
func (m *Set) HasLocation() bool {
	inEXIF := func(data []byte) bool { return exif.HasLocation(data) || photoshop.HasLocationInEXIF(data) }
	inPart := func(p trailer.Part) bool {
		c := Collector{Limit: maxPartMetadata}
		for s := range p.Segments {
			if c.Add(s) != nil {
				break
			}
		}
		return p.HasLocation() || c.set.HasLocation()
	}
	return slices.ContainsFunc(m.allEXIF(), inEXIF) || slices.ContainsFunc(m.xmpPackets(), xmp.HasLocation) ||
		photoshop.HasLocation(m.Other) || slices.ContainsFunc(m.TrailerParts(), inPart)
}
