package render

import (
	"context"
	"image"
	"image/color"
	"math"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A canvas is the memory that a picture is written in. That is the result itself,
// a few strips that are handed over in turn, or scratch for a picture that is yet to be turned.
type canvas struct {
	plan   *Plan
	into   image.Image
	strips func(image.Image) error

	whole   sheet
	slots   []sheet
	scratch []byte
}

// A sheet is an image, and its memory: Y, Cb and Cr, or just Pix. Widths count bytes.
type sheet struct {
	image  image.Image
	planes [3]colorspace.Plane
}

func (c *canvas) open(stripRows, workers int) (undelivered int) {
	switch p := c.plan; {
	case p.turn != orient.Turn{}:
		width := p.width * bytesPerPixel(p.Model)
		c.scratch = pages.Get[byte](width * p.height)
		c.whole.planes[0] = colorspace.Plane{Pix: c.scratch, Stride: width, Width: width, Height: p.height}
	case c.strips != nil:
		for range min(parallel.Slots(workers), p.strips) {
			c.slots = append(c.slots, c.newSheet(image.Pt(p.width, stripRows)))
		}
	default:
		c.whole = c.result(image.Pt(p.width, p.height))
	}
	return len(c.slots)
}

func (c *canvas) plane(plane, strip, firstRow int) colorspace.Plane {
	if c.slots != nil {
		return c.slots[strip%len(c.slots)].planes[plane]
	}
	return raster.RowsOf(c.whole.planes[plane], firstRow, math.MaxInt)
}

func (c *canvas) deliver(strip, firstRow, endRow int) error {
	return c.strips(topOf(c.slots[strip%len(c.slots)].image, image.Rect(0, firstRow, c.plan.width, endRow)))
}

// finish returns the picture, of which so many rows were written, unless it is handed over in strips.
func (c *canvas) finish(ctx context.Context, rows, workers int) (image.Image, error) {
	m := c.whole.image
	switch {
	case rows == 0:
		return nil, errEndsAbove
	case c.scratch != nil:
		m = c.turned(ctx, rows, workers)
	case m != nil && rows < c.plan.height:
		corner := m.Bounds().Min
		m = topOf(m, image.Rectangle{corner, corner.Add(image.Pt(c.plan.width, rows))})
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case c.strips != nil && m != nil:
		return nil, c.strips(m)
	}
	return m, nil
}

// turned copies the scratch picture to the result, a band of rows at a time.
func (c *canvas) turned(ctx context.Context, rows, workers int) image.Image {
	const band = 64
	turn, size, pixel := c.plan.turn, image.Pt(c.plan.width, rows), bytesPerPixel(c.plan.Model)
	result, src := c.result(turn.Size(size)), c.whole.planes[0]
	parallel.Each(workers, frame.CeilDiv(result.planes[0].Height, band), func(_, job int) {
		if ctx.Err() == nil {
			dst := raster.RowsOf(result.planes[0], job*band, band)
			from := turn.Source(image.Rect(0, job*band, dst.Width/pixel, job*band+dst.Height), size)
			part := colorspace.Plane{Pix: src.Pix[from.Min.Y*src.Stride+from.Min.X*pixel:], Stride: src.Stride, Width: from.Dx() * pixel, Height: from.Dy()}
			turn.Pixels(dst, part, pixel)
		}
	})
	return result.image
}

func (c *canvas) release() {
	pages.Put(c.scratch)
	*c = canvas{}
}

func bytesPerPixel(m color.Model) int {
	switch m {
	case color.GrayModel:
		return 1
	case color.Gray16Model:
		return 2
	case color.RGBA64Model:
		return 8
	}
	return 4
}

// result returns the caller's image if it has the plan's type and the given size, or else a new one.
func (c *canvas) result(size image.Point) sheet {
	if planes, ok := c.planesOf(c.into, size); ok {
		return sheet{c.into, planes}
	}
	return c.newSheet(size)
}

func (c *canvas) newSheet(size image.Point) sheet {
	var m image.Image
	switch r := (image.Rectangle{Max: size}); c.plan.Model {
	case color.GrayModel:
		m = image.NewGray(r)
	case color.Gray16Model:
		m = image.NewGray16(r)
	case color.RGBA64Model:
		m = image.NewRGBA64(r)
	case color.YCbCrModel:
		m = image.NewYCbCr(r, c.plan.ratio)
	case color.CMYKModel:
		m = image.NewCMYK(r)
	default:
		m = &image.RGBA{Pix: newPixels(4 * size.X * size.Y), Stride: 4 * size.X, Rect: r}
	}
	planes, _ := c.planesOf(m, size)
	return sheet{m, planes}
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
	case *image.Gray16:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.RGBA64:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.CMYK:
		planes[0] = packed(m.Pix, m.Stride)
	case *image.YCbCr:
		if m.SubsampleRatio != c.plan.ratio || !raster.OnGrid(m) {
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

// topOf returns the first rows of an image, in the same memory, with new bounds.
func topOf(m image.Image, r image.Rectangle) image.Image {
	rows := r.Dy()
	top := func(pix []byte, stride int) []byte { return pix[:min(rows*stride, len(pix))] }
	switch m := m.(type) {
	case *image.Gray:
		return &image.Gray{Pix: top(m.Pix, m.Stride), Stride: m.Stride, Rect: r}
	case *image.RGBA:
		return &image.RGBA{Pix: top(m.Pix, m.Stride), Stride: m.Stride, Rect: r}
	case *image.Gray16:
		return &image.Gray16{Pix: top(m.Pix, m.Stride), Stride: m.Stride, Rect: r}
	case *image.RGBA64:
		return &image.RGBA64{Pix: top(m.Pix, m.Stride), Stride: m.Stride, Rect: r}
	case *image.CMYK:
		return &image.CMYK{Pix: top(m.Pix, m.Stride), Stride: m.Stride, Rect: r}
	}
	y := *m.(*image.YCbCr)
	chroma := min(frame.CeilDiv(rows, raster.RatioOf(&y).Y)*y.CStride, len(y.Cb), len(y.Cr))
	y.Y, y.Cb, y.Cr, y.Rect = top(y.Y, y.YStride), y.Cb[:chroma], y.Cr[:chroma], r
	return &y
}
