package render

import (
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
)

// This file is the second stage. A component's rows go in, and rows as wide as the picture come out.
// Chroma is mostly stored with fewer samples than luma (T.81 A.1.1).

// asItIs is the scaler for a component that keeps its size.
type asItIs[S sample] struct{}

func (asItIs[S]) needs(y int) (first, last int)                 { return y, y }
func (asItIs[S]) row(_ *rowScratch[S], src *rows[S], y int) []S { return src.row(y) }

// An upsampler enlarges a component to the picture's size. T.81 leaves the
// method open, and this gives libjpeg's samples.
type upsampler struct {
	*geometry
	mcu    image.Point // in pixels of the picture
	width  int
	smooth bool
}

// interpolates reports whether a row is made of two rows of the component.
func (u *upsampler) interpolates() bool {
	_, down := u.interpolated(u.smooth)
	return down
}

func (u *upsampler) needs(y int) (first, last int) {
	if u.interpolates() {
		return (y - 1) >> 1, (y + 1) >> 1
	}
	if u.factor.Y != 1 {
		y = y * u.geometry.mcu.Y / u.mcu.Y
	}
	return y, y
}

func (u *upsampler) row(s *rowScratch[uint8], src *rows[uint8], y int) []uint8 {
	first, last := u.needs(y)
	dst := s.buffer[:u.width]
	switch {
	case u.factor == image.Pt(1, 1):
		return src.row(y)[:u.width]
	case u.interpolates():
		// In a plane of two rows, outputs 1 and 2 lie between them.
		colorspace.Upsample(dst, pairOfRows(src, first, last, s.buffer[u.width:]), 2-y&1, u.factor.X, 2)
	case u.factor.X > 0 && u.smooth:
		colorspace.Upsample(dst, colorspace.Plane{Pix: src.row(first), Width: src.width, Height: 1}, 0, u.factor.X, u.factor.Y)
	case u.factor.X > 0:
		colorspace.Replicate(dst, src.row(first), u.factor.X)
	default: // a ratio such as 2:3 takes the nearest sample
		row := src.row(first)
		for x := range dst {
			dst[x] = row[x*u.geometry.mcu.X/u.mcu.X]
		}
	}
	return dst
}

// bufferSize returns the samples that row needs: its result, and a pair of rows.
func (u *upsampler) bufferSize() int { return u.width + 2*u.geometry.width }

// pairOfRows returns two rows as a plane. Where the ring wraps round between them, they are copied to scratch.
func pairOfRows(src *rows[uint8], upper, lower int, scratch []uint8) colorspace.Plane {
	top, bottom := src.offset(upper), src.offset(lower)
	if bottom >= top {
		return colorspace.Plane{Pix: src.samples[top:], Stride: bottom - top, Width: src.width, Height: 2}
	}
	pair := append(append(scratch[:0], src.row(upper)...), src.row(lower)...)
	return colorspace.Plane{Pix: pair, Stride: src.width, Width: src.width, Height: 2}
}
