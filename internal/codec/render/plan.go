package render

import (
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// Options say what picture to make of a frame.
type Options struct {
	RGBA    bool        // for every kind of frame
	Scale   int         // 1, 2, 4 or 8
	Turn    orient.Turn // applied last
	Into    image.Image
	Workers int
}

// A Plan is the size and type of a picture, and how each component maps to it.
type Plan struct {
	// Model tells the type of image.
	Model color.Model

	space         frame.ColorSpace
	scale         int
	turn          orient.Turn
	width, height int         // before the turn
	mcu           image.Point // in pixels of the picture
	strips        int
	components    [4]geometry
	n             int
	smooth        bool // upsampling interpolates
}

// geometry describes a component after the inverse DCT.
type geometry struct {
	blockSize     int
	mcu           image.Point // in samples
	width, height int
	factor        image.Point // pixels a sample; 0 where that is no whole number
}

// NewPlan returns the plan for a frame, which need not have its blocks.
func NewPlan(f *frame.Frame, o Options) (p Plan) {
	p.layOut(f, o)
	return p
}

func (p *Plan) layOut(f *frame.Frame, o Options) {
	mcuWidth, mcuHeight := f.MCUSize()
	*p = Plan{
		space: f.ColorSpace, scale: o.Scale, turn: o.Turn, n: len(f.Components),
		width: frame.CeilDiv(f.Width, o.Scale), height: frame.CeilDiv(f.Height, o.Scale),
		mcu:    image.Pt(mcuWidth/o.Scale, mcuHeight/o.Scale),
		smooth: o.Scale < 8, // as in libjpeg
	}
	_, p.strips = f.MCUs()
	for i := range f.Components {
		g, h, v := &p.components[i], f.Components[i].H, f.Components[i].V
		g.blockSize = p.blockSize(h, v)
		g.mcu = image.Pt(h*g.blockSize, v*g.blockSize)
		g.width, g.height = frame.CeilDiv(f.Width*g.mcu.X, mcuWidth), frame.CeilDiv(f.Height*g.mcu.Y, mcuHeight)
		if p.mcu.X%g.mcu.X == 0 && p.mcu.Y%g.mcu.Y == 0 {
			g.factor = image.Pt(p.mcu.X/g.mcu.X, p.mcu.Y/g.mcu.Y)
		}
	}
	p.Model = p.chooseModel(o)
}

// blockSize returns the samples across a block of a component with the given
// sampling factors. Rather than shrink chroma and enlarge it again, it shrinks it less.
func (p *Plan) blockSize(h, v int) int {
	size := 8 / p.scale
	for size < 8 && p.mcu.X%(2*h*size) == 0 && p.mcu.Y%(2*v*size) == 0 {
		size *= 2
	}
	return size
}

func (p *Plan) chooseModel(o Options) color.Model {
	// Turning a YCbCr image of an odd size would shift its chroma.
	turned := o.Turn != orient.Turn{}
	switch {
	case o.RGBA:
	case p.space == frame.Gray:
		return color.GrayModel
	case p.n == 4:
		return color.CMYKModel
	case p.space == frame.YCbCr && !turned && p.ratio() >= 0:
		return color.YCbCrModel
	}
	return color.RGBAModel
}

// ratio returns the layout's name in package image, or -1 if it has none.
func (p *Plan) ratio() image.YCbCrSubsampleRatio {
	g := &p.components
	if g[0].factor != image.Pt(1, 1) || g[1].factor != g[2].factor {
		return -1
	}
	return image.YCbCrSubsampleRatio(slices.Index(raster.Ratios[:], g[1].factor))
}

// rowsFor returns the picture's rows if the frame turns out to have the given height.
func (p *Plan) rowsFor(frameHeight int) int { return frame.CeilDiv(frameHeight, p.scale) }

// samplesFor returns the rows of component i if the frame turns out to have the given height.
func (p *Plan) samplesFor(i, frameHeight int) int {
	return frame.CeilDiv(frameHeight*p.components[i].mcu.Y, p.mcu.Y*p.scale)
}

// rowsOfPlane is rowsFor for one of the picture's planes.
func (p *Plan) rowsOfPlane(plane, frameHeight int) int {
	if plane == 0 {
		return p.rowsFor(frameHeight)
	}
	return p.samplesFor(plane, frameHeight)
}
