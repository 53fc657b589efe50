// Package orient turns and mirrors pictures, in the eight ways that EXIF can ask for.
package orient

import "github.com/jpegkit/jpegkit/colorspace"

// A Turn is one of the eight ways to lay a picture down: first transpose it,
// then mirror it.
type Turn struct{ Transpose, FlipX, FlipY bool }

// TurnFor returns the turn that makes a picture of an orientation upright. The
// values 1 to 8 are those of EXIF's Orientation tag (CIPA DC-008 4.6.4), and 0 is none.
func TurnFor(orientation int) Turn {
	return [...]Turn{
		2: {FlipX: true},
		3: {FlipX: true, FlipY: true},
		4: {FlipY: true},
		5: {Transpose: true},
		6: {Transpose: true, FlipX: true},
		7: {Transpose: true, FlipX: true, FlipY: true},
		8: {Transpose: true, FlipY: true},
	}[orientation]
}

// Then returns the turn that equals t followed by next.
func (t Turn) Then(next Turn) Turn {
	if next.Transpose {
		t = Turn{!t.Transpose, t.FlipY, t.FlipX}
	}
	return Turn{t.Transpose, t.FlipX != next.FlipX, t.FlipY != next.FlipY}
}

// Pixels copies src to dst, turned. Pixels have a size of 1 or 4 bytes, and the
// planes' widths count bytes.
func (t Turn) Pixels(dst, src colorspace.Plane, size int) {
	// Output pixel (x, y) is at start + x*across + y*down in the source.
	width, start, across, down := dst.Width/size, 0, size, src.Stride
	if t.Transpose {
		across, down = down, across
	}
	if t.FlipX {
		start, across = start+(width-1)*across, -across
	}
	if t.FlipY {
		start, down = start+(dst.Height-1)*down, -down
	}
	// Narrow bands keep the source's columns in cache.
	const band = 64
	for left := 0; left < width; left += band {
		for y := range dst.Height {
			row, from := dst.Row(y)[left*size:min(left+band, width)*size], start+left*across+y*down
			for x := 0; x < len(row); x, from = x+size, from+across {
				if size == 4 {
					*(*[4]byte)(row[x:]) = [4]byte(src.Pix[from:])
				} else {
					row[x] = src.Pix[from]
				}
			}
		}
	}
}
