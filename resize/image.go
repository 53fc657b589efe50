package resize

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// Options are the choices of [Image]. nil means the zero value.
type Options struct {
	Filter Filter
	// Window is the part of the picture to resize, such as [Cover] returns. The
	// zero value is all of it. The filter reaches over its edges to the pixels outside.
	Window Window
}

// maxPixels keeps a result within 1 GiB, which a 32-bit program can address.
const maxPixels = 1 << 28

// Image returns m resized to width x height, as a new image at the origin.
//
// An [image.Gray] or [image.Gray16] gives an *image.Gray, an [image.CMYK] gives
// an *image.CMYK, and any other an *image.RGBA. Colours are filtered with alpha
// premultiplied, so that those of transparent pixels do not show.
//
// A side of either picture may have up to 65535 pixels, and the result 2^28 in all.
func Image(m image.Image, width, height int, o *Options) (image.Image, error) {
	if o == nil {
		o = &Options{}
	}
	src, err := raster.New(m, color.RGBA{}) // on black, colours are premultiplied
	if err != nil {
		return nil, fmt.Errorf("resize: cannot read the image: %w", err)
	}
	if err := raster.CheckSize(width, height); err != nil {
		return nil, fmt.Errorf("resize: cannot make the result: %w", err)
	}
	if width > maxPixels/height {
		return nil, fmt.Errorf("resize: %dx%d is over the limit of %d pixels", width, height, maxPixels)
	}
	if !o.Filter.isKnown() {
		return nil, fmt.Errorf("resize: %v is unknown", o.Filter)
	}
	w := o.Window
	if w == (Window{}) {
		w = Window{Width: float64(src.Width), Height: float64(src.Height)}
	}
	if !isWithin(w.X, w.Width, src.Width) || !isWithin(w.Y, w.Height, src.Height) {
		return nil, fmt.Errorf("resize: the window %+v is empty or not within the %dx%d picture", w, src.Width, src.Height)
	}
	across := newWindowAxis(o.Filter, src.Width, width, w.X, w.Width)
	down := newWindowAxis(o.Filter, src.Height, height, w.Y, w.Height)
	return resizeSource(m, &src, across, down), nil
}

// isWithin reports whether a range is not empty and lies on a side. It allows for
// the rounding of the caller's arithmetic.
func isWithin(start, length float64, side int) bool {
	const slack = 1e-6
	return start >= -slack && length > 2*slack && start+length <= float64(side)+slack
}

func resizeSource(m image.Image, src *raster.Source, across, down *Axis) image.Image {
	bounds := image.Rect(0, 0, across.to, down.to)
	if src.Gray != nil {
		out := image.NewGray(bounds)
		resizeChannels(out.Pix, 1, across, down, func(planes colorspace.Plane, y int) { src.Luma(planes.Row(0), y, nil) }, nil)
		return out
	}
	if m, ok := m.(*image.CMYK); ok {
		out := image.NewCMYK(bounds)
		resizeChannels(out.Pix, 4, across, down, func(planes colorspace.Plane, y int) { split(planes, m.Pix[y*m.Stride:]) }, join)
		return out
	}
	out, pixels := image.NewRGBA(bounds), src.Pixels()
	resizeChannels(out.Pix, 4, across, down, func(planes colorspace.Plane, y int) {
		split(planes, pixels(y))
		restoreAlpha(planes.Row(3), m, y)
	}, joinPremultiplied)
	return out
}

// resizeChannels fills pix with pixels. read is to write each channel of source row y to a row
// of planes. interleave is to make a row of pixels from such rows, end to end; one channel needs none.
func resizeChannels(pix []byte, channels int, across, down *Axis, read func(planes colorspace.Plane, y int), interleave func(pixels, rows []byte)) {
	streams := make([]*Stream, channels)
	top, bottom := down.span()
	rows := make([]byte, channels*across.to)
	for c := range streams {
		streams[c] = NewStream(across, down, func(y int, row []byte) {
			// The channels wait in the result's own row until the last has come.
			out := pix[y*len(rows):][:len(rows)]
			copy(out[c*len(row):], row)
			if c > 0 && c == channels-1 {
				copy(rows, out)
				interleave(out, rows)
			}
		})
		streams[c].pushed = top // no output needs the rows above
	}
	planes := colorspace.NewPlane(across.from, channels)
	for y := top; y < bottom; y++ {
		read(planes, y)
		for c, stream := range streams {
			stream.Push(raster.RowsOf(planes, c, 1))
		}
	}
}

// split writes each of the four channels of a row of pixels to a row of planes.
func split(planes colorspace.Plane, pixels []byte) {
	n := planes.Width
	c0, c1, c2, c3 := planes.Row(0)[:n], planes.Row(1)[:n], planes.Row(2)[:n], planes.Row(3)[:n]
	if splitVector(c0, c1, c2, c3, cut("a row of pixels", pixels, 0, 4*n)) {
		return
	}
	for x := range n {
		p := [4]byte(pixels[4*x : 4*x+4])
		c0[x], c1[x], c2[x], c3[x] = p[0], p[1], p[2], p[3]
	}
}

// join makes pixels from a row of each of four channels.
func join(pixels, rows []byte) {
	n := len(rows) / 4
	c0, c1, c2, c3 := rows[:n], rows[n:][:n], rows[2*n:][:n], rows[3*n:][:n]
	for x := range n {
		binary.LittleEndian.PutUint32(pixels[4*x:], uint32(c0[x])|uint32(c1[x])<<8|uint32(c2[x])<<16|uint32(c3[x])<<24)
	}
}

// joinPremultiplied holds each colour to its alpha, as a valid pixel needs. Overshoot can leave it above.
func joinPremultiplied(pixels, rows []byte) {
	n := len(rows) / 4
	if alpha := rows[3*n:]; bytes.Count(alpha, []byte{255}) < n {
		for colour := range slices.Chunk(rows[:3*n], n) {
			for x, a := range alpha {
				colour[x] = min(colour[x], a)
			}
		}
	}
	join(pixels, rows)
}

// restoreAlpha writes the alpha of row y, for the types whose rows lose it when
// package raster premultiplies them. The rows of other types have theirs.
func restoreAlpha(alpha []byte, m image.Image, y int) {
	pick := func(row []byte, step int) {
		for x := range alpha {
			alpha[x] = row[x*step]
		}
	}
	switch m := m.(type) {
	case *image.NRGBA:
		pick(m.Pix[y*m.Stride+3:], 4)
	case *image.NRGBA64:
		pick(m.Pix[y*m.Stride+6:], 8)
	case *image.Alpha:
		pick(m.Pix[y*m.Stride:], 1)
	case *image.Alpha16:
		pick(m.Pix[y*m.Stride:], 2)
	case *image.NYCbCrA:
		pick(m.A[y*m.AStride:], 1)
	case *image.Paletted:
		for x, index := range m.Pix[y*m.Stride:][:len(alpha)] {
			alpha[x] = 0
			if int(index) < len(m.Palette) && m.Palette[index] != nil {
				alpha[x] = raster.Color(m.Palette[index]).A
			}
		}
	case *raster.Lazy:
		pick([]byte{255}, 0)
	}
}
