package raster

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/colorspace"
)

func inPlace(p colorspace.Plane) rowFunc {
	return func(y int, _ []byte) []byte { return p.Row(y) }
}

func flattened(row rowFunc, alpha colorspace.Alpha, background color.RGBA) rowFunc {
	if alpha == colorspace.Premultiplied && background.R|background.G|background.B == 0 {
		return row // premultiplied colours are on black as they stand
	}
	return func(y int, scratch []byte) []byte {
		colorspace.Flatten(scratch, row(y, scratch), alpha, background)
		return scratch
	}
}

// highBytes reads 16-bit big-endian samples.
func highBytes(p colorspace.Plane) rowFunc {
	return func(y int, scratch []byte) []byte {
		row := p.Row(y)
		for i := range scratch {
			scratch[i] = row[2*i]
		}
		return scratch
	}
}

// GrayAsRGBA reads gray rows as colour.
func GrayAsRGBA(gray rowFunc) rowFunc {
	return func(y int, scratch []byte) []byte {
		row := gray(y, scratch[:len(scratch)/4])
		for x := len(row) - 1; x >= 0; x-- { // backwards, since row may lie in scratch
			*(*[4]byte)(scratch[4*x:]) = [4]byte{row[x], row[x], row[x], 255}
		}
		return scratch
	}
}

func cmykRows(p colorspace.Plane) rowFunc {
	return func(y int, scratch []byte) []byte {
		colorspace.CMYKToRGBA(scratch, p.Row(y))
		return scratch
	}
}

// A colorTable holds 256 RGBA pixels.
type colorTable [4 * 256]byte

// indexedRows looks up every step'th byte.
func indexedRows(p colorspace.Plane, step int, colors *colorTable) rowFunc {
	return func(y int, scratch []byte) []byte {
		row := p.Row(y)
		for x := range len(scratch) / 4 {
			*(*[4]byte)(scratch[4*x:]) = [4]byte(colors[4*int(row[step*x]):])
		}
		return scratch
	}
}

// paletteColors takes indexes that the palette lacks to be transparent.
func paletteColors(palette color.Palette, background color.RGBA) *colorTable {
	var colors colorTable
	for i, c := range palette[:min(len(palette), 256)] {
		putColor(colors[4*i:], c)
	}
	colorspace.Flatten(colors[:], colors[:], colorspace.Premultiplied, background)
	return &colors
}

func alphaColors(background color.RGBA) *colorTable {
	var colors colorTable
	for i := range colors {
		colors[i] = byte(i / 4)
	}
	colorspace.Flatten(colors[:], colors[:], colorspace.Premultiplied, background)
	return &colors
}

func foreignRows(m image.Image, origin image.Point) rowFunc {
	return func(y int, scratch []byte) []byte {
		for x := range len(scratch) / 4 {
			putColor(scratch[4*x:], m.At(origin.X+x, origin.Y+y))
		}
		return scratch
	}
}

func putColor(dst []byte, c color.Color) {
	var p color.RGBA
	if c != nil {
		p = Color(c)
	}
	dst[0], dst[1], dst[2], dst[3] = p.R, p.G, p.B, p.A
}

// Color returns c with 8 bits a channel.
func Color(c color.Color) color.RGBA {
	r, g, b, a := c.RGBA()
	return color.RGBA{uint8(r >> 8), uint8(g >> 8), uint8(b >> 8), uint8(a >> 8)}
}

func ycbcraRows(m *image.YCbCr, alpha colorspace.Plane) rowFunc {
	return func(y int, scratch []byte) []byte {
		const piece = 256
		var cb, cr [piece]byte
		luma := LumaPlane(m).Row(y)
		for x := 0; x < len(luma); x += piece {
			n := min(piece, len(luma)-x)
			FullChroma(cb[:n], cr[:n], m, x, y)
			colorspace.YCbCrToRGBA(scratch[4*x:], luma[x:x+n], cb[:], cr[:])
		}
		for x, a := range alpha.Row(y) {
			scratch[4*x+3] = a
		}
		return scratch
	}
}
