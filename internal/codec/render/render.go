// Package render takes quantized coefficients to pixels, a strip at a time. A strip
// is one row of MCUs, and passes down a chain of stages while it is in cache:
//
//	inverse   blocks to samples: dequantization and the inverse DCT (T.81 A.3.3 and A.3.4)
//	scaler    each component's samples to the size of its output: upsampling, resizing, cropping
//	converter   rows of samples to a row of the picture: colour conversion, and the colour profile
//
// A [Plan] chooses the sizes and the type of picture, and a [chain] runs the stages.
package render

import (
	"context"
	"image"
	"image/color"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Source gives a picture's strips of coefficients.
type Source interface {
	// Stages appends the stages that bring strips in, if any. The consumer uses up one strip in each of its items.
	Stages(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage
	// Has reports whether a strip has come in. It is called from a stage's Ready.
	Has(row int) bool
	// Dequantize fills dst with the blocks from a position on, in a strip that has
	// come in, multiplied by a table's steps (T.81 A.3.4).
	Dequantize(dst []dct.Block, at frame.Position, t *quant.Table)
	// Height returns the picture's height, which may turn out less than its frame said.
	Height() int
}

// Whole returns a Source for a frame that holds all its blocks.
func Whole(f *frame.Frame) Source { return wholeFrame{f} }

type wholeFrame struct{ *frame.Frame }

func (wholeFrame) Stages(stages []*parallel.Stage, _ *parallel.Stage, _ int) []*parallel.Stage {
	return stages
}
func (wholeFrame) Has(int) bool { return true }

func (f wholeFrame) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	f.Frame.Dequantize(dst, f.Strip(at.Strip), at, t)
}

func (f wholeFrame) Height() int { return f.Frame.Height }

// workerBlocks is the work for which another worker is worth starting. A call with less than leastSharedBlocks
// takes about a millisecond. Helpers gain little there, and lose a third if another program has their core.
const workerBlocks, leastSharedBlocks = 1536, 1 << 14

// A worker takes a megabyte or two. Beyond the second, each needs so many pixels in the result, so that a small result takes little memory.
const workerPixels = 1 << 17

// A renderer holds the stages, and memory that serves many pictures.
type renderer struct {
	plan   Plan
	canvas canvas
	chain  chain[uint8]
	deep   chain[uint16]
	stages stages
}

type stages struct {
	inverses    [4]inverseDCT
	upsamplers  [4]upsampler
	resizers    [4]resizer
	croppers    [4]cropper[uint8]
	grayProfile grayProfile
	converter   colorConverter
}

var renderers = sync.Pool{New: func() any { return new(renderer) }}

// Render returns the picture that a frame describes, with coefficients from a
// source. With Options.Strips, the picture goes there and the result is nil.
func Render(ctx context.Context, f *frame.Frame, src Source, o *Options) (image.Image, error) {
	r := renderers.Get().(*renderer)
	defer r.release()
	if err := r.plan.layOut(f, o); err != nil {
		return nil, err
	}
	if r.plan.mustResizePixels() {
		return r.resizePixels(ctx, f, src, o)
	}
	run := r.chain.run
	if r.plan.isDeep() {
		r.buildDeepChain(f, o)
		run = r.deep.run
	} else {
		r.buildChain(f, o)
	}

	strips, work := r.plan.strips, f.BlockCount()
	if f.Lossless {
		work /= 64
	}
	if work < leastSharedBlocks {
		work = 0
	}
	workers := parallel.Acquire(min(o.Workers, strips), min(work/workerBlocks, strips, 2+r.plan.width*r.plan.height/workerPixels))
	defer parallel.Release(workers)
	r.canvas = canvas{plan: &r.plan, into: o.Into, strips: o.Strips}
	if err := run(ctx, src, &r.plan, &r.canvas, workers); err != nil {
		return nil, err
	}
	return r.canvas.finish(ctx, r.plan.rowsFor(0, src.Height()), workers)
}

// buildChain chooses the stages.
func (r *renderer) buildChain(f *frame.Frame, o *Options) {
	p, s, c, profile := &r.plan, &r.stages, &r.chain, o.Profile
	planar := p.Model == color.YCbCrModel || p.Model == color.GrayModel
	for i := range p.n {
		s.inverses[i] = newInverseDCT(f, i, &p.components[i])
		scaler, buffer := r.scalerFor(i, planar)
		if p.space == frame.Gray && profile != nil {
			s.grayProfile = grayProfile{scaler, profile}
			scaler, profile = &s.grayProfile, nil
		}
		if f.Lossless {
			c.addComponent(newShallowSamples(f, i, &p.components[i]), scaler, buffer)
		} else {
			c.addComponent(&s.inverses[i], scaler, buffer)
		}
	}
	if planar {
		for i := range p.n {
			c.addOutput(i, 1, copier{})
		}
		return
	}
	s.converter = colorConverter{space: p.space, toRGBA: p.Model == color.RGBAModel, plainCMYK: o.PlainCMYK, profile: profile}
	c.addOutput(0, p.n, &s.converter)
}

// scalerFor returns the scaler of component i, and the size of the buffer that it needs.
func (r *renderer) scalerFor(i int, planar bool) (_ scaler[uint8], buffer int) {
	p, s := &r.plan, &r.stages
	g := &p.components[i]
	if p.resized {
		if same := slices.Index(p.components[:i], *g); same >= 0 {
			return &s.resizers[same], p.width
		}
		s.resizers[i] = newResizer(p, g)
		return &s.resizers[i], p.width
	}
	// A YCbCr image repeats its chroma, and so does a region of one.
	s.upsamplers[i] = upsampler{geometry: g, mcu: p.mcu, width: p.span, smooth: p.smooth && !planar}
	whole, factor := scaler[uint8](&s.upsamplers[i]), image.Pt(1, 1)
	if planar && p.planeFactor(i) == g.factor {
		whole, factor = asItIs[uint8]{}, g.factor
	}
	if p.region.Min == (image.Point{}) && p.width == p.span {
		return whole, s.upsamplers[i].bufferSize()
	}
	s.croppers[i] = cropper[uint8]{whole, (p.region.Min.X - p.left) / factor.X, p.region.Min.Y / factor.Y, frame.CeilDiv(p.width, factor.X)}
	return &s.croppers[i], s.upsamplers[i].bufferSize()
}

func (r *renderer) release() {
	r.chain.reset()
	r.deep.reset()
	r.canvas.release()
	r.stages = stages{}
	renderers.Put(r)
}
