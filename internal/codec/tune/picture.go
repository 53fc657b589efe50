package tune

import (
	"context"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// Settings are what stays the same for all qualities of a picture.
type Settings struct {
	Model *Model
	Gray  bool
	// H and V are the pixels that share a chroma sample. 0 chooses 4:2:0 or 4:4:4.
	H, V int
	// Tables, unless nil, are used as they are.
	Tables      *[2]quant.Table
	Progressive bool
	Workers     int // that the caller has acquired
}

// A Picture is analysed once, and can then be quantized at any number of scales.
type Picture struct {
	Settings
	ctx     context.Context
	src     *raster.Source
	grid    image.Point // of the source's chroma
	detail  *chromaDetail
	layouts [2]*layout // as asked for or 4:2:0, and 4:4:4
}

// New prepares a picture, which must not change while it is in use. Its rows
// are read from several goroutines.
func New(ctx context.Context, src *raster.Source, s Settings) *Picture {
	p := &Picture{Settings: s, ctx: ctx, src: src}
	if !s.Gray {
		p.grid = chromaGrid(ctx, src)
	}
	return p
}

// A layout is the picture at one subsampling.
type layout struct {
	h, v     int
	channels []*channel
	chroma   []colorspace.Plane // the samples of Cb and Cr, as last restored
	// native says that the source has Y, Cb and Cr at these sizes already. Then chroma
	// holds only its errors, about 128, and luma stays as it is where there are none.
	native bool
}

// A channel is one component's coefficients before and after quantization.
type channel struct {
	frame.Component
	width, height int         // in blocks, without those that only fill MCUs
	exact         []dct.Block // chroma only: luma is transformed a row at a time
	weights       []float32   // for each block, one for each group
}

// An exactRow is a row of blocks before quantization.
type exactRow struct {
	blocks  []dct.Block  // with dct.Gain
	clipped []saturation // luma only
}

// A rowReader returns row y of a channel. If it has to compute the row, it does so
// in room, which starts empty and may be used again.
type rowReader func(y int, room *exactRow) exactRow

// storedRow is the rowReader of chroma.
func (c *channel) storedRow(y int, _ *exactRow) exactRow {
	return exactRow{blocks: c.exact[y*c.Cols:][:c.width]}
}

func (p *Picture) newChannel(l *layout, component int) *channel {
	c := &channel{Component: frame.Component{H: 1, V: 1}}
	if component == 0 {
		c.H, c.V = l.h, l.v
	}
	c.Cols, c.Rows = frame.CeilDiv(p.src.Width, 8*l.h)*c.H, frame.CeilDiv(p.src.Height, 8*l.v)*c.V
	c.width, c.height = frame.CeilDiv(p.src.Width*c.H, 8*l.h), frame.CeilDiv(p.src.Height*c.V, 8*l.v)
	if p.ctx.Err() != nil { // clearing the memory takes milliseconds
		return c
	}
	c.Blocks = pages.Get[dct.Block](c.Cols * c.Rows)
	if component > 0 {
		c.exact = pages.Get[dct.Block](c.Cols * c.Rows)
	}
	return c
}

// Release gives the picture's memory back, and with it that of its components.
func (p *Picture) Release() {
	for i, l := range p.layouts {
		if l == nil {
			continue
		}
		for _, c := range l.channels {
			pages.Put(c.Blocks)
			pages.Put(c.exact)
			putFloats(c.weights)
		}
		for _, plane := range l.chroma {
			pages.Put(plane.Pix)
		}
		p.layouts[i] = nil
	}
}

func (p *Picture) layoutFor(scale float32) *layout {
	which, h, v := 0, p.H, p.V
	switch {
	case p.Gray:
		h, v = 1, 1
	case h == 0 && p.wantsFullChroma(scale):
		which, h, v = 1, 1, 1
	case h == 0:
		h, v = 2, 2
	}
	if p.layouts[which] == nil {
		l := &layout{h: h, v: v, channels: []*channel{nil}}
		l.channels[0] = p.newChannel(l, 0)
		if !p.Gray {
			l.native = p.grid == image.Pt(h, v) && (h*v > 1 || p.src.YCbCr != nil)
			p.transformChroma(l)
			p.keepErrors(l)
		}
		masks := p.Model.Masking != [2][groups][features]float32{}
		if masks && p.ctx.Err() == nil {
			p.weigh(l)
		}
		p.layouts[which] = l
	}
	return p.layouts[which]
}

// Quantize returns the components at a scale. They are valid until the next call,
// and of no use once the context has ended.
//
// Chroma goes first. Luma is then made to suit the chroma that a decoder will
// really have, which undoes some of its error at no cost in bits.
func (p *Picture) Quantize(scale float32) (components []frame.Component) {
	l := p.layoutFor(scale)
	for i, c := range l.channels[1:] {
		p.quantize(c, 1+i, p.Model.rule(1+i, l.h, l.v, scale), func() rowReader { return c.storedRow })
		p.restore(l.chroma[i], c)
	}
	p.keepErrors(l)
	p.quantize(l.channels[0], 0, p.Model.rule(0, 1, 1, scale), func() rowReader { return p.lumaRows(l, true) })
	if p.ctx.Err() != nil {
		return nil
	}
	for _, c := range l.channels {
		mcu.FillOverhang(c.Blocks, c.Cols, c.H, c.width, c.height)
		components = append(components, c.Component)
	}
	return components
}

// inParallel divides n rows among the workers, until the context ends.
// Each worker gets its own visitor, with any scratch memory, from start.
func (p *Picture) inParallel(n, rowsPerJob int, start func() func(row int)) {
	visitors := make([]func(int), p.Workers)
	parallel.Each(p.Workers, frame.CeilDiv(n, rowsPerJob), func(worker, job int) {
		if visitors[worker] == nil {
			visitors[worker] = start()
		}
		for row := job * rowsPerJob; row < min((job+1)*rowsPerJob, n) && p.ctx.Err() == nil; row++ {
			visitors[worker](row)
		}
	})
}

// Scale returns the scale for a quality from 1 to 100, or the one that given tables suggest.
func (p *Picture) Scale(quality float64) float32 {
	if p.Tables == nil {
		return p.Model.Scale(quality, p.H*p.V == 1 || p.Gray)
	}
	sum, ideal := float32(0), p.Model.rule(0, 1, 1, 0).ideal
	for _, i := range zigzag[:16] {
		sum += log2(float32(p.Tables[0][i]) / ideal[i])
	}
	return sum / 16
}
