package jpeg

import (
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/exif"
	"github.com/jpegkit/jpegkit/internal/pages"
	"github.com/jpegkit/jpegkit/internal/raster"
)

// A canvas is the picture that a decoder fills, and how each component maps to it.
type canvas struct {
	space         ColorSpace
	width, height int
	mcu           image.Point // in output pixels
	components    [4]geometry
	n             int
	smooth        bool

	model  color.Model
	image  image.Image
	planes [3]colorspace.Plane // the image's memory: Y, Cb and Cr, or just Pix
}

// geometry describes a component after the inverse DCT.
type geometry struct {
	size          int         // of a block
	mcu           image.Point // in samples
	width, height int
	factor        image.Point // pixels a sample; 0 where that is no whole number
}

// layOut chooses sizes and the type of image. A YCbCr image is ruled out for a
// picture that will be turned, since the chroma of an odd size would shift.
func (c *canvas) layOut(frame *Coefficients, scale int, rgba, turning bool) {
	mcuWidth, mcuHeight := frame.MCUSize()
	*c = canvas{
		space: frame.ColorSpace, width: ceilDiv(frame.Width, scale), height: ceilDiv(frame.Height, scale),
		mcu: image.Pt(mcuWidth/scale, mcuHeight/scale), n: len(frame.Components), smooth: scale < 8,
	}
	for i := range frame.Components {
		g, h, v := &c.components[i], frame.Components[i].H, frame.Components[i].V
		// Rather than shrink chroma and enlarge it again, shrink it less.
		for g.size = 8 / scale; g.size < 8 && c.mcu.X%(2*h*g.size) == 0 && c.mcu.Y%(2*v*g.size) == 0; {
			g.size *= 2
		}
		g.mcu = image.Pt(h*g.size, v*g.size)
		g.width, g.height = ceilDiv(frame.Width*g.mcu.X, mcuWidth), ceilDiv(frame.Height*g.mcu.Y, mcuHeight)
		if c.mcu.X%g.mcu.X == 0 && c.mcu.Y%g.mcu.Y == 0 {
			g.factor = image.Pt(c.mcu.X/g.mcu.X, c.mcu.Y/g.mcu.Y)
		}
	}
	switch c.model = color.RGBAModel; {
	case rgba:
	case c.space == Gray:
		c.model = color.GrayModel
	case c.n == 4:
		c.model = color.CMYKModel
	case c.space == YCbCr && !turning && c.ratio() >= 0:
		c.model = color.YCbCrModel
	}
}

// ratio returns the layout's name in package image, or -1 if it has none.
func (c *canvas) ratio() image.YCbCrSubsampleRatio {
	if g := &c.components; g[0].factor != image.Pt(1, 1) || g[1].factor != g[2].factor {
		return -1
	}
	return image.YCbCrSubsampleRatio(slices.Index(raster.Ratios[:], c.components[1].factor))
}

// allocate sets the image: into if that fits, or else a new one. New RGBA
// pixels are not cleared: the caller must write every one.
func (c *canvas) allocate(into image.Image) {
	if c.adopt(into) {
		return
	}
	switch r := image.Rect(0, 0, c.width, c.height); c.model {
	case color.GrayModel:
		c.adopt(image.NewGray(r))
	case color.YCbCrModel:
		c.adopt(image.NewYCbCr(r, c.ratio()))
	case color.CMYKModel:
		c.adopt(image.NewCMYK(r))
	default:
		c.adopt(&image.RGBA{Pix: pages.Dirty(4 * c.width * c.height), Stride: 4 * c.width, Rect: r})
	}
}

// firstPainted returns the first row of pixels that a row of MCUs paints. Each
// paints up to the next one's first, so together they cover the picture.
func (c *canvas) firstPainted(row int) int {
	if row*c.mcu.Y >= c.height {
		return c.height
	}
	return max(row*c.mcu.Y-1, 0)
}

func (c *canvas) adopt(m image.Image) bool {
	planes := c.planes[:1]
	packed := func(pix []byte, stride, bytesPerPixel int) colorspace.Plane {
		return colorspace.Plane{Pix: pix, Stride: stride, Width: c.width * bytesPerPixel, Height: c.height}
	}
	if raster.IsNil(m) {
		return false
	}
	switch m := m.(type) {
	case *image.Gray:
		planes[0] = packed(m.Pix, m.Stride, 1)
	case *image.RGBA:
		planes[0] = packed(m.Pix, m.Stride, 4)
	case *image.CMYK:
		planes[0] = packed(m.Pix, m.Stride, 4)
	case *image.YCbCr:
		if m.SubsampleRatio != c.ratio() || !raster.OnGrid(m) {
			return false
		}
		planes = c.planes[:]
		planes[0] = raster.LumaPlane(m)
		planes[1], planes[2] = raster.ChromaPlanes(m)
	default:
		return false
	}
	c.image = m
	return m.ColorModel() == c.model && m.Bounds().Size() == image.Pt(c.width, c.height) &&
		!slices.ContainsFunc(planes, func(p colorspace.Plane) bool { return p.Stride < p.Width || raster.CheckPlane(p) != nil })
}

// turned returns the picture after a turn, in into if that fits.
func (c *canvas) turned(turn exif.Turn, into image.Image) image.Image {
	out := *c
	if turn.Transpose {
		out.width, out.height = c.height, c.width
	}
	out.allocate(into)
	turn.Pixels(out.planes[0], c.planes[0], c.planes[0].Width/c.width)
	return out.image
}
