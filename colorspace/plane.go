package colorspace

// A Plane is a rectangle of samples of one component. Row y starts at Pix[y*Stride].
type Plane struct {
	Pix           []byte
	Stride        int
	Width, Height int
}

// NewPlane allocates a plane.
func NewPlane(width, height int) Plane {
	return Plane{Pix: make([]byte, width*height), Stride: width, Width: width, Height: height}
}

// Row returns the samples of row y.
func (p Plane) Row(y int) []byte {
	start := y * p.Stride
	if start < 0 || p.Width < 0 || p.Width > len(p.Pix)-start {
		panic(missingRow{y, p.Width, p.Stride, len(p.Pix)})
	}
	return p.Pix[start : start+p.Width : len(p.Pix)]
}

// Pad fills p outside its top left width x height samples by repeating their
// last column and row. Blocks that overhang the picture then hold no sharp
// edge, which would cost bits (T.81 A.2.4).
//
// Pad does not grow a plane: width and height are those of the picture inside it.
// Allocate the plane at the padded size, fill its top left part, and then call Pad.
func (p Plane) Pad(width, height int) {
	if min(width, height) < 1 && min(p.Width, p.Height) > 0 {
		panic("colorspace: Pad needs at least one sample to repeat")
	}
	if width < p.Width {
		for y := range height {
			row := p.Row(y)
			for x := width; x < len(row); x++ {
				row[x] = row[width-1]
			}
		}
	}
	for y := height; y < p.Height; y++ {
		copy(p.Row(y), p.Row(height-1))
	}
}
