package formats

import (
	"image"
	"image/draw"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// NewRGBA returns a picture that is about to be filled.
func NewRGBA(width, height int) *image.RGBA {
	return &image.RGBA{Pix: pages.Make[byte](4 * width * height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
}

// NewGray is [NewRGBA] for gray.
func NewGray(width, height int) *image.Gray {
	return &image.Gray{Pix: pages.Make[byte](width * height), Stride: width, Rect: image.Rect(0, 0, width, height)}
}

// WithAlpha gives an opaque picture the alpha of the same size, in its own memory.
func WithAlpha(m *image.RGBA, alpha *image.Alpha) *image.NRGBA {
	for y := range m.Rect.Dy() {
		row := m.Pix[y*m.Stride:]
		for x, a := range alpha.Pix[y*alpha.Stride:][:m.Rect.Dx()] {
			row[4*x+3] = a
		}
	}
	return &image.NRGBA{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}
}

// PagesMemory returns the bytes that [pages.Make] allocates for n, as it aligns them to huge pages.
func PagesMemory(n int64) int64 {
	const hugePage = 2 << 20
	if n < hugePage {
		return n
	}
	return (n+hugePage-1)&^(hugePage-1) + hugePage
}

// InflateMemory returns the garbage that compress/flate makes of n bytes: tables
// for each block, at the lengths of block that compressors write.
func InflateMemory(n int64) int64 { return n / 4 }

// A Frame is the place of an animation's first picture on its canvas.
type Frame struct{ Area, Canvas image.Rectangle }

// IsSmall reports whether some of the canvas stays uncovered.
func (f Frame) IsSmall() bool { return f.Area != f.Canvas }

// Place returns the canvas as a viewer shows it, transparent where m does not cover it.
func (f Frame) Place(m image.Image) image.Image {
	if !f.IsSmall() {
		return m
	}
	canvas := image.NewRGBA(f.Canvas)
	draw.Draw(canvas, f.Area, m, m.Bounds().Min, draw.Src)
	return canvas
}

// PlaceMemory returns the bytes that Place allocates.
func (f Frame) PlaceMemory() int64 {
	if !f.IsSmall() {
		return 0
	}
	return 4 * int64(f.Canvas.Dx()) * int64(f.Canvas.Dy())
}

// Rescale takes a sample from one maximum to another. Going to a larger one and back gives the same sample.
func Rescale(v, from, to uint32) uint32 { return (v*to + from/2) / from }
