package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/metadata/xmp"
	"github.com/jpegkit/jpegkit/jfif"
)

// HasLocation reports whether EXIF, XMP or IPTC holds coordinates or a place's
// name, or a picture or a video in the trailer does.
func (m *Set) HasLocation() bool {
	inEXIF := func(b exifBlock) bool { return exif.HasLocation(b.join()) }
	inXMP := func(s jfif.Segment) bool { return isXMP(s) && xmp.HasLocation(s.Payload[len(xmpIdentifier):]) }
	inPart := func(p trailer.Part) bool {
		return p.HasLocation() || (&Set{Other: slices.Collect(p.Segments)}).HasLocation()
	}
	return slices.ContainsFunc(m.exifBlocks(), inEXIF) ||
		xmp.HasLocation(m.XMP) || slices.ContainsFunc(m.Other, inXMP) || xmp.ExtendedHasLocation(m.Other) ||
		photoshop.HasLocation(m.Other) || slices.ContainsFunc(m.TrailerParts(), inPart)
}
