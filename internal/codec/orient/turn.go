// Package orient turns and mirrors pictures, in the eight ways that EXIF can ask for.
package orient

import (
	"image"
	"slices"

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
		from, to, y := left*size, min(left+band, width)*size, 0
		for ; size == 4 && t.Transpose && y+4 <= dst.Height; y += 4 {
			rows := [4][]byte{dst.Row(y)[from:to], dst.Row(y + 1)[from:to], dst.Row(y + 2)[from:to], dst.Row(y + 3)[from:to]}
			if t.FlipY {
				slices.Reverse(rows[:])
			}
			gatherFour(&rows, src.Pix, start+left*across+min(y*down, (y+3)*down), across)
		}
		for ; y < dst.Height; y++ {
			gather(dst.Row(y)[from:to], src.Pix, start+left*across+y*down, across, size)
		}
	}
}

// gather fills a row with the pixels at src[from], src[from+step] and so on.
func gather(row, src []byte, from, step, size int) {
	switch size {
	case 1:
		for x := range row {
			row[x], from = src[from], from+step
		}
	case 4:
		for x := 0; x+4 <= len(row); x, from = x+4, from+step {
			*(*[4]byte)(row[x : x+4]) = [4]byte(src[from : from+4])
		}
	default:
		for x := 0; x < len(row); x, from = x+size, from+step {
			copy(row[x:x+size], src[from:])
		}
	}
}

// gatherFour is gather for four rows at once, whose pixels of 4 bytes are neighbours in src.
func gatherFour(rows *[4][]byte, src []byte, from, step int) {
	n := len(rows[0])
	a, b, c, d := rows[0][:n:n], rows[1][:n:n], rows[2][:n:n], rows[3][:n:n]
	for x := 0; x+4 <= n; x, from = x+4, from+step {
		four := (*[16]byte)(src[from : from+16])
		*(*[4]byte)(a[x : x+4]), *(*[4]byte)(b[x : x+4]) = [4]byte(four[:]), [4]byte(four[4:])
		*(*[4]byte)(c[x : x+4]), *(*[4]byte)(d[x : x+4]) = [4]byte(four[8:]), [4]byte(four[12:])
	}
}
