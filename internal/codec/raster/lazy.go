package raster

import (
	"image"
	"image/color"
)

// A Lazy is an opaque picture whose rows are made when they are wanted, so that
// it takes no memory.
type Lazy struct {
	Width, Height int
	// Row fills dst with row y as RGBA. Several goroutines may call it at once.
	Row func(dst []byte, y int)
}

// ColorModel implements image.Image.
func (m *Lazy) ColorModel() color.Model { return color.RGBAModel }

// Bounds implements image.Image.
func (m *Lazy) Bounds() image.Rectangle { return image.Rect(0, 0, m.Width, m.Height) }

// At implements image.Image, at the cost of a whole row.
func (m *Lazy) At(x, y int) color.Color {
	row := image.NewRGBA(image.Rect(0, y, m.Width, y+1))
	if image.Pt(x, y).In(m.Bounds()) {
		m.Row(row.Pix, y)
	}
	return row.At(x, y)
}

func (m *Lazy) rows(y int, scratch []byte) []byte {
	m.Row(scratch, y)
	return scratch
}
