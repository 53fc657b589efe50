package jfif

// A Unit is what a [Density] counts pixels in.
type Unit uint8

// The units of JFIF. With NoUnit, a density gives only the pixels' aspect ratio.
const (
	NoUnit Unit = iota
	PerInch
	PerCentimetre
)

// Density is a picture's resolution. The zero value means square pixels of no
// particular size.
type Density struct {
	Unit Unit
	X, Y uint16
}

// DPI returns the density of n dots per inch both ways.
func DPI(n uint16) Density { return Density{PerInch, n, n} }

const jfifName = "JFIF\x00"

// AppendJFIF appends the APP0 segment that declares a file's samples to be
// gray or YCbCr. It belongs right after SOI.
func AppendJFIF(dst []byte, d Density) []byte {
	if d.X == 0 || d.Y == 0 {
		d = Density{NoUnit, 1, 1}
	}
	dst = append(appendHeader(dst, APP0, 14), jfifName...)
	dst = append(dst, 1, 1, byte(d.Unit)) // version 1.01 has all that is used here
	dst = append16(append16(dst, int(d.X)), int(d.Y))
	return append(dst, 0, 0) // no thumbnail
}

const adobeName = "Adobe"

// AppendAdobe appends the APP14 segment that declares other colour spaces than
// JFIF's. See [ParseAdobe] for the transform.
func AppendAdobe(dst []byte, transform uint8) []byte {
	dst = append(appendHeader(dst, APP14, 12), adobeName...)
	return append(dst, 0, 100, 0, 0, 0, 0, transform) // version 100, no flags
}
