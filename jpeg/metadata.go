package jpeg

import "github.com/jpegkit/jpegkit/jfif"

// Metadata is what a file holds beside the picture.
type Metadata struct {
	// Density is the resolution in the JFIF header.
	Density jfif.Density
}

// appendMetadata appends the segments that follow SOI.
func appendMetadata(dst []byte, m *Metadata) ([]byte, error) {
	if m == nil {
		m = &Metadata{}
	}
	if d := m.Density; d.Unit > jfif.PerCentimetre || (d.X == 0) != (d.Y == 0) {
		return dst, optionError("density %dx%d in unit %d is not one that JFIF can hold", d.X, d.Y, d.Unit)
	}
	return jfif.AppendJFIF(dst, m.Density), nil
}
