package imagefile

import (
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/formats/bmp"
	"github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/internal/metadata"
)

// A Format is a kind of picture file, by its usual name.
type Format string

// The formats that callers name. PNM is for output only: PGM for a gray picture, and PPM for any other.
const (
	JPEG Format = "JPEG"
	BMP  Format = "BMP"
	PNG  Format = "PNG"
	PPM  Format = "PPM"
	PGM  Format = "PGM"
	PNM  Format = "PNM"
)

// Write writes a picture as PNG, BMP, PPM or PGM. A PNG keeps the colour
// profile, and PPM and PGM have the maximum value of the file's precision.
func Write(w io.Writer, f *File, format Format) error {
	switch format {
	case PNG:
		return png.Write(w, f.Image, f.outputProfile())
	case BMP:
		return bmp.Write(w, f.Image)
	case PNM, PPM, PGM:
		return pnm.Write(w, f.Image, f.Precision, format == PGM || format == PNM && f.IsGray())
	}
	return fmt.Errorf("cannot write %s", format)
}

// outputProfile returns the colour profile, if it describes the pixels as they are written.
func (f *File) outputProfile() []byte {
	edit := metadata.Edit{ColorSpace: frame.RGB}
	if f.IsGray() {
		edit.ColorSpace = frame.Gray
	}
	kept, _ := metadata.Apply(metadata.Set(f.Metadata), edit)
	return kept.ICC
}
