package jpeg

import (
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
)

// Metadata is what a file holds beside the picture. On writing, anything that
// does not fit is an error: EXIF may have 65527 bytes, XMP 65504, ICC 16707345,
// and each of Comments and Other 65533.
//
// [Encode] knows nothing of the edits before it. After [DecodeOptions.Orient], write
// [Metadata.Upright]. After a crop, do not write the whole picture's metadata, whose
// previews show the rest.
type Metadata struct {
	// Density is the resolution in the JFIF header.
	Density jfif.Density
	// EXIF is a TIFF structure, without the "Exif" prefix of its segment.
	EXIF []byte
	// ICC is a colour profile, joined from all its segments. Only
	// [DecodeOptions.SRGB] converts pixels by it. It is not written into a file
	// of another colour space than its own.
	ICC []byte
	// XMP is the main XMP packet, without the prefix of its segment.
	XMP []byte
	// Comments hold bytes in no particular encoding.
	Comments []string
	// Other is all remaining APPn segments, in order, except Adobe's APP14,
	// which belongs to the colour space. Extended XMP is among them, and so are
	// EXIF data beyond its first segment, and JFIF headers that hold more than Density.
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
	return (*metadata.Set)(m).Orientation()
}

// Upright returns the metadata for the picture once it has been turned by its
// orientation, so that nothing turns it again. m is not changed.
func (m *Metadata) Upright() *Metadata {
	if m == nil {
		return nil
	}
	upright, _ := metadata.Apply(metadata.Set(*m), metadata.Edit{Upright: true})
	return (*Metadata)(&upright)
}

// check returns an error if a file of the given colour space cannot hold m.
func (m *Metadata) check(space ColorSpace) error {
	return (*metadata.Set)(m).Check(frame.ColorSpace(space))
}

// appendSegments appends what follows SOI, for metadata that has passed check.
func (m *Metadata) appendSegments(dst []byte, space ColorSpace) []byte {
	return (*metadata.Set)(m).AppendSegments(dst, frame.ColorSpace(space))
}
