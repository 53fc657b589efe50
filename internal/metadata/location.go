package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
)

// HasLocation reports whether EXIF, a maker note, XMP or IPTC holds coordinates
// or a place's name, or a picture or a video in the trailer does.
func (m *Set) HasLocation() bool {
	inEXIF := func(data []byte) bool { return exif.HasLocation(data) || photoshop.HasLocationInEXIF(data) }
	inPart := func(p trailer.Part) bool {
		return p.HasLocation() || (&Set{Other: slices.Collect(p.Segments)}).HasLocation()
	}
	return slices.ContainsFunc(m.allEXIF(), inEXIF) || slices.ContainsFunc(m.xmpPackets(), xmp.HasLocation) ||
		photoshop.HasLocation(m.Other) || slices.ContainsFunc(m.TrailerParts(), inPart)
}
