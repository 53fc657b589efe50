package render

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// A canvas is the memory that a picture is painted in.
type canvas struct {
	plan    *Plan
	into    image.Image
	image   image.Image         // nil if the picture is yet to be turned
	planes  [3]colorspace.Plane // Y, Cb and Cr, or just Pix; widths count bytes
	scratch []byte              // holds a picture that is yet to be turned
}

// open readies the planes: those of into if that fits, or else new ones.
func (c *canvas) open(p *Plan, into image.Image) {
	*c = canvas{plan: p, into: into}
	if p.turn == (orient.Turn{}) {
		c.image, c.planes = c.imageOf(image.Pt(p.width, p.height))
		return
	}
	width := p.width * bytesPerPixel(p.Model)
	c.scratch = pages.Get[byte](width * p.height)
	c.planes[0] = colorspace.Plane{Pix: c.scratch, Stride: width, Width: width, Height: p.height}
}

// finish returns the picture, of which so many rows were painted.
func (c *canvas) finish(rows int) image.Image {
	p := c.plan
	if c.image != nil && rows == p.height {
		return c.image
	}
	if c.image != nil {
		return topOf(c.image, rows)
	}
	size := image.Pt(p.width, rows)
	if p.turn.Transpose {
		size = image.Pt(rows, p.width)
	}
	turned, planes := c.imageOf(size)
	p.turn.Pixels(planes[0], raster.RowsOf(c.planes[0], 0, rows), bytesPerPixel(p.Model))
	return turned
}

func (c *canvas) release() {
	pages.Put(c.scratch)
	*c = canvas{}
}

func bytesPerPixel(m color.Model) int {
	if m == color.GrayModel {
		return 1
	}
	return 4
}

// imageOf returns the caller's image if it has the plan's type and the given size, or else a new one.
func (c *canvas) imageOf(size image.Point) (image.Image, [3]colorspace.Plane) {
	if planes, ok := c.planesOf(c.into, size); ok {
		return c.into, planes
	}
	var m image.Image
	switch r := (image.Rectangle{Max: size}); c.plan.Model {
	case color.GrayModel:
		m = image.NewGray(r)
	case color.YCbCrModel:
		m = image.NewYCbCr(r, c.plan.ratio())
	case color.CMYKModel:
		m = image.NewCMYK(r)
	default:
		m = &image.RGBA{Pix: newPixels(4 * size.X * size.Y), Stride: 4 * size.X, Rect: r}
	}
	planes, _ := c.planesOf(m, size)
	return m, planes
}

// newPixels asks for huge pages where their slack is small beside the picture.
func newPixels(n int) []byte {
	if n < 32<<20 {
		return make([]byte, n)
	}
	return pages.Make[byte](n)
}

// planesOf returns an image's memory, if it has the plan's type and the given size.
func (c *canvas) planesOf(m image.Image, size image.Point) (planes [3]colorspace.Plane, ok bool) {
	if raster.IsNil(m) {
		return planes, false
	}
	n := 1
	packed := func(pix []byte, stride int) colorspace.Plane {
		return colorspace.Plane{Pix: pix, Stride: stride, Width: size.X * bytesPerPixel(m.ColorModel()), Height: size.Y}
	}
	switch m := m.(type) {
	case *image.Gray:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.RGBA:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.CMYK:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.YCbCr:
		if m.SubsampleRatio != c.plan.ratio() || !raster.OnGrid(m) {
			return planes, false
		}
		n, planes[0] = 3, raster.LumaPlane(m)
		planes[1], planes[2] = raster.ChromaPlanes(m)
	default:
		return planes, false
	}
	for _, p := range planes[:n] {
		if p.Stride < p.Width || raster.CheckPlane(p) != nil {
			return planes, false
		}
	}
	return planes, m.ColorModel() == c.plan.Model && m.Bounds().Size() == size
}

// topOf returns the first rows of an image, in the same memory.
func topOf(m image.Image, rows int) image.Image {
	r := m.Bounds()
	r.Max.Y = r.Min.Y + rows
	switch m := m.(type) {
	case *image.Gray:
		return &image.Gray{Pix: m.Pix[:rows*m.Stride], Stride: m.Stride, Rect: r}
	case *image.RGBA:
		return &image.RGBA{Pix: m.Pix[:rows*m.Stride], Stride: m.Stride, Rect: r}
	case *image.CMYK:
		return &image.CMYK{Pix: m.Pix[:rows*m.Stride], Stride: m.Stride, Rect: r}
	}
	top := *m.(*image.YCbCr)
	chroma := min(frame.CeilDiv(rows, raster.RatioOf(&top).Y)*top.CStride, len(top.Cb), len(top.Cr))
	top.Y, top.Cb, top.Cr, top.Rect = top.Y[:rows*top.YStride], top.Cb[:chroma], top.Cr[:chroma], r
	return &top
}
