// Package orient turns and mirrors pictures, in the eight ways that EXIF can ask for.
package orient

import (
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
)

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

// TurnBy returns the turn clockwise by a multiple of 90 degrees, and then the mirrorings.
func TurnBy(degrees int, flipX, flipY bool) (t Turn) {
	for range degrees / 90 & 3 { // the mask makes -90 three quarters
		t = t.Then(Turn{Transpose: true, FlipX: true})
	}
	return t.Then(Turn{FlipX: flipX, FlipY: flipY})
}

// Inverse returns the turn that undoes t.
func (t Turn) Inverse() Turn { return t.Then(t).Then(t) } // four times any turn is none

// Then returns the turn that equals t followed by next.
func (t Turn) Then(next Turn) Turn {
	if next.Transpose {
		t = Turn{!t.Transpose, t.FlipY, t.FlipX}
	}
	return Turn{t.Transpose, t.FlipX != next.FlipX, t.FlipY != next.FlipY}
}

// Size returns a picture's size after the turn.
func (t Turn) Size(size image.Point) image.Point {
	if t.Transpose {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Source returns the part of a picture of the given size that the turn brings to r.
func (t Turn) Source(r image.Rectangle, size image.Point) image.Rectangle {
	turned := t.Size(size)
	if t.FlipX {
		r.Min.X, r.Max.X = turned.X-r.Max.X, turned.X-r.Min.X
	}
	if t.FlipY {
		r.Min.Y, r.Max.Y = turned.Y-r.Max.Y, turned.Y-r.Min.Y
	}
	return image.Rectangle{t.Size(r.Min), t.Size(r.Max)}
}

// Pixels copies src to dst, turned. Pixels have a size of 1 to 8 bytes, and the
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
				switch size {
				case 4:
					*(*[4]byte)(row[x:]) = [4]byte(src.Pix[from:])
				case 1:
					row[x] = src.Pix[from]
				default:
					copy(row[x:x+size], src.Pix[from:])
				}
			}
		}
	}
}
