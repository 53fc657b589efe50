package jpeg

import (
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// Metadata is what a file holds beside the picture. On writing, anything that
// does not fit is an error: EXIF, XMP and each comment have about 64 KB, and an
// ICC profile about 16 MB.
type Metadata struct {
	// Density is the resolution in the JFIF header.
	Density jfif.Density
	// EXIF is a TIFF structure, without the "Exif" prefix of its segment.
	EXIF []byte
	// ICC is a colour profile, joined from all its segments. Pixels are never
	// converted by it.
	ICC []byte
	// XMP is the main XMP packet, without the prefix of its segment.
	XMP []byte
	// Comments hold bytes in no particular encoding.
	Comments []string
	// Other is all remaining APPn segments, in order, except Adobe's APP14,
	// which belongs to the colour space. Extended XMP is among them.
	Other []jfif.Segment
	// Trailer is what follows the picture in its file, such as the video of a
	// motion photo or a gain map.
	Trailer []byte
}

// Orientation returns the EXIF orientation, 1 to 8. It is 1, upright, if there is none.
func (m *Metadata) Orientation() int {
	if m == nil {
		return 1
	}
	return exif.Orientation(m.EXIF)
}

// Upright returns the metadata for the picture once it has been turned by its
// orientation, so that nothing turns it again. m is not changed.
func (m *Metadata) Upright() *Metadata {
	if m == nil {
		return nil
	}
	upright := *m
	if orientation := m.Orientation(); orientation != 1 {
		upright.EXIF, upright.XMP = exif.Upright(m.EXIF), exif.UprightXMP(m.XMP)
		if orient.TurnFor(orientation).Transpose {
			upright.Density.X, upright.Density.Y = m.Density.Y, m.Density.X
		}
	}
	return &upright
}

// The prefixes that tell segments of one marker apart.
const (
	exifName = "Exif\x00\x00"
	xmpName  = "http://ns.adobe.com/xap/1.0/\x00"
	iccName  = "ICC_PROFILE\x00" // then the piece's number, from 1, and the count
)
