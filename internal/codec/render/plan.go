package render

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// Options say what picture to make of a frame. Package jpeg documents those that it offers.
type Options struct {
	RGBA      bool
	Scale     int
	Turn      orient.Turn
	Region    image.Rectangle
	Fit       image.Point
	Cover     bool
	Truncated bool           // the frame lacks rows that its header promised, so Region is cut to those that it has
	PlainCMYK bool           // the inks are not stored inverted
	Profile   *icc.Transform // nil if the colours stay as they are
	Workers   int
	// Accelerator, unless nil, may bring the strips in, in place of the Source.
	Accelerator Accelerator
	// Filter, unless nil, changes the blocks before they become samples.
	Filter Filter

	// The picture goes either to Strips, in order and on the calling goroutine, or else into Into if that fits.
	Strips func(image.Image) error
	Into   image.Image
}

// A Plan is the size and type of a picture, and how each component maps to it.
type Plan struct {
	// Model tells the type of image.
	Model color.Model

	view
	space         frame.ColorSpace
	bits          int // in a sample
	lossless      bool
	scale         int
	turn          orient.Turn
	width, height int         // of the picture, before the turn
	mcu           image.Point // in pixels of the view
	strips        int
	left, span    int // the pixels under the columns of MCUs that are transformed
	components    [4]geometry
	n             int
	smooth        bool // upsampling interpolates
	ratio         image.YCbCrSubsampleRatio
}

// geometry describes a component after the inverse DCT.
type geometry struct {
	blockSize      int
	plainBlockSize int         // that it would have if the picture were not resized
	mcu            image.Point // in samples
	firstBlock     int         // in a row, of those that are transformed
	width, height  int         // the width counts from there
	factor         image.Point // pixels a sample, at plainBlockSize; 0 where that is no whole number
}

// interpolated reports in which directions upsampling mixes neighbouring samples.
func (g *geometry) interpolated(smooth bool) (across, down bool) {
	smooth = smooth && max(g.factor.X, g.factor.Y) == 2
	return smooth && g.factor.X == 2, smooth && g.factor.Y == 2
}

// ModelOf returns the colour model of a frame's plain picture.
func ModelOf(f *frame.Frame) (color.Model, error) {
	var p Plan
	err := p.layOut(f, &Options{Scale: 1})
	return p.Model, err
}

// ShowsDetail reports whether a frame's picture has more than two pixels across each block.
func ShowsDetail(f *frame.Frame, o *Options) bool {
	var p Plan
	return p.layOut(f, o) == nil && p.showsDetail()
}

func (p *Plan) showsDetail() bool { return 4*float64(p.width) > p.window[0].length*float64(p.scale) }

func (p *Plan) layOut(f *frame.Frame, o *Options) error {
	if f.ColorSpace == 0 {
		return fault.Unsupported(fmt.Sprintf("pixels of %d components; their samples can be read", len(f.Components)))
	}
	// A lossless frame is cut into the same strips as if it had blocks.
	asBlocks := *f
	asBlocks.Lossless = false
	mcuWidth, mcuHeight := asBlocks.MCUSize()
	mcuCols, mcuRows := asBlocks.MCUs()
	*p = Plan{
		space: f.ColorSpace, scale: o.Scale, turn: o.Turn, n: len(f.Components), strips: mcuRows,
		mcu:  image.Pt(mcuWidth/o.Scale, mcuHeight/o.Scale),
		bits: f.Bits(), lossless: f.Lossless,
		smooth: o.Scale < 8 && !f.Lossless, // as in libjpeg
	}
	whole := image.Pt(frame.CeilDiv(f.Width, o.Scale), frame.CeilDiv(f.Height, o.Scale))
	if err := p.chooseView(whole, o); err != nil {
		return err
	}
	firstCol, endCol := p.columns(mcuCols)
	p.left = firstCol * p.mcu.X
	p.span = min(endCol*p.mcu.X, whole.X) - p.left
	for i := range f.Components {
		g, h, v := &p.components[i], f.Components[i].H, f.Components[i].V
		g.plainBlockSize = p.blockSize(h, v)
		if plain := image.Pt(h, v).Mul(g.plainBlockSize); p.mcu.X%plain.X == 0 && p.mcu.Y%plain.Y == 0 {
			g.factor = image.Pt(p.mcu.X/plain.X, p.mcu.Y/plain.Y)
		}
		g.blockSize = p.shrunkBlockSize(f, i)
		g.mcu, g.firstBlock = image.Pt(h, v).Mul(g.blockSize), firstCol*h
		g.width = min(frame.CeilDiv(f.Width*g.mcu.X, mcuWidth), endCol*g.mcu.X) - firstCol*g.mcu.X
		g.height = frame.CeilDiv(f.Height*g.mcu.Y, mcuHeight)
	}
	p.chooseModel(o)
	return nil
}

// The inverse DCT leaves at least so many samples for each pixel of a resized picture.
// Its averaging lets fine patterns through as false coarse ones. With 2 samples, the
// busiest Kodak photo is only 41 dB from the filter on the whole picture; with 3, 46 dB.
const (
	oversampling       = 3.5
	chromaOversampling = 2.5 // chroma has fewer such patterns
)

// shrunkBlockSize halves the block size of component i for as long as resizing allows.
func (p *Plan) shrunkBlockSize(f *frame.Frame, i int) int {
	size, c, least := p.components[i].plainBlockSize, &f.Components[i], oversampling
	if f.IsChroma(i) {
		least = chromaOversampling
	}
	enough := func(samples, mcu int, window interval, pixels int) bool {
		return float64(samples)*window.length >= least*float64(mcu*pixels)
	}
	for p.resized && size > 1 && enough(c.H*size/2, p.mcu.X, p.window[0], p.width) && enough(c.V*size/2, p.mcu.Y, p.window[1], p.height) {
		size /= 2
	}
	return size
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

// isDeep reports whether the samples have more than 8 bits.
func (p *Plan) isDeep() bool { return p.bits > 8 }

func (p *Plan) chooseModel(o *Options) {
	p.ratio = p.chooseRatio()
	// Turning a YCbCr image of an odd size would shift its chroma.
	turned := o.Turn != orient.Turn{}
	keepsDepth := p.isDeep() && !o.RGBA && (p.n < 4 || o.Profile == nil)
	switch {
	case keepsDepth && p.space == frame.Gray:
		p.Model = color.Gray16Model
	case keepsDepth:
		p.Model = color.RGBA64Model
	case p.space == frame.Gray && !o.RGBA:
		p.Model = color.GrayModel
	case o.RGBA || o.Profile != nil:
		p.Model = color.RGBAModel
	case p.n == 4:
		p.Model = color.CMYKModel
	case p.space == frame.YCbCr && !turned && p.ratio >= 0:
		p.Model = color.YCbCrModel
	default:
		p.Model = color.RGBAModel
	}
}

// chooseRatio returns the layout of a YCbCr image, or -1 if package image has none that fits.
func (p *Plan) chooseRatio() image.YCbCrSubsampleRatio {
	g := &p.components
	ratio := slices.Index(raster.Ratios[:], g[1].factor)
	switch {
	case ratio < 0 || g[0].factor != image.Pt(1, 1) || g[1].factor != g[2].factor:
		return -1
	case p.resized:
		return image.YCbCrSubsampleRatio444
	case p.region.Min.X%g[1].factor.X != 0 || p.region.Min.Y%g[1].factor.Y != 0:
		return image.YCbCrSubsampleRatio444 // the region begins within a chroma sample
	}
	return image.YCbCrSubsampleRatio(ratio)
}

// planeFactor returns the pixels for each sample of one of the picture's planes.
func (p *Plan) planeFactor(plane int) image.Point {
	if plane == 0 {
		return image.Pt(1, 1)
	}
	return raster.Ratios[p.ratio]
}

// rowsFor returns the rows of one of the picture's planes if the frame turns out to have the given height.
func (p *Plan) rowsFor(plane, frameHeight int) int {
	rows, bottom := p.height, frame.CeilDiv(frameHeight, p.scale)
	if down := p.window[1]; bottom < p.region.Max.Y {
		rows = min(max(int(math.Ceil((float64(bottom)-down.start)*float64(p.height)/down.length)), 0), rows)
	}
	return frame.CeilDiv(rows, p.planeFactor(plane).Y)
}

// samplesFor returns the rows of component i if the frame turns out to have the given height.
func (p *Plan) samplesFor(i, frameHeight int) int {
	return frame.CeilDiv(frameHeight*p.components[i].mcu.Y, p.mcu.Y*p.scale)
}
