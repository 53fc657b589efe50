// Package render takes quantized coefficients to pixels, a strip at a time. A strip
// is one row of MCUs, and passes down a chain of stages while it is in cache:
//
//	inverse   blocks to samples: dequantization and the inverse DCT (T.81 A.3.3 and A.3.4)
//	scaler    each component's samples to the size of its output: upsampling, for one
//	painter   rows of samples to a row of the picture: colour conversion
//
// A [Plan] chooses the sizes and the type of picture, and a [chain] runs the stages.
package render

import (
	"image"
	"image/color"
	"sync"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A Source gives a picture's strips of coefficients.
type Source interface {
	// Stages appends the stages that bring strips in, if any. The consumer uses up one strip in each of its items.
	Stages(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage
	// Has reports whether a strip has come in. It is called from a stage's Ready.
	Has(row int) bool
	// Strip returns a strip that has come in. It is valid until the worker's next call.
	Strip(worker, row int) frame.Strip
	// Height returns the picture's height, which may turn out less than its frame said.
	Height() int
}

// Whole returns a Source for a frame that holds all its blocks.
func Whole(f *frame.Frame) Source { return wholeFrame{f} }

type wholeFrame struct{ *frame.Frame }

func (wholeFrame) Stages(stages []*parallel.Stage, _ *parallel.Stage, _ int) []*parallel.Stage {
	return stages
}
func (wholeFrame) Has(int) bool                   { return true }
func (f wholeFrame) Strip(_, row int) frame.Strip { return f.Frame.Strip(row) }
func (f wholeFrame) Height() int                  { return f.Frame.Height }

// workerBlocks is the work for which another worker is worth starting.
const workerBlocks = 1536

// A renderer holds the stages for 8-bit samples, and memory that serves many pictures.
type renderer struct {
	plan       Plan
	canvas     canvas
	chain      chain[uint8]
	inverses   [4]inverseDCT
	upsamplers [4]upsampler
	converter  converter
}

var renderers = sync.Pool{New: func() any { return new(renderer) }}

// Render returns the picture that a frame describes, with coefficients from a source.
func Render(f *frame.Frame, src Source, o Options) (image.Image, error) {
	r := renderers.Get().(*renderer)
	defer r.release()
	r.plan.layOut(f, o)
	r.canvas.open(&r.plan, o.Into)
	r.buildChain(f)

	_, strips := f.MCUs()
	workers := parallel.Acquire(min(o.Workers, strips), min(f.BlockCount()/workerBlocks, strips))
	defer parallel.Release(workers)
	if err := r.chain.run(src, &r.plan, workers); err != nil {
		return nil, err
	}
	return r.canvas.finish(r.plan.rowsFor(src.Height())), nil
}

func (r *renderer) buildChain(f *frame.Frame) {
	p, c := &r.plan, &r.chain
	c.reset()
	for i := range p.components[:p.n] {
		g := &p.components[i]
		r.inverses[i] = inverseDCT{table: f.Components[i].Table, cols: f.Components[i].Cols, geometry: g}
		r.upsamplers[i] = upsampler{geometry: g, mcu: p.mcu, width: p.width, smooth: p.smooth}
		c.addComponent(&r.inverses[i], &r.upsamplers[i], r.upsamplers[i].bufferSize())
	}
	if p.Model != color.YCbCrModel && p.Model != color.GrayModel {
		r.converter = converter{space: p.space, toRGBA: p.Model == color.RGBAModel}
		c.addOutput(r.canvas.planes[0], 0, p.n, &r.converter)
		return
	}
	for i := range p.n {
		c.components[i].scaler = asItIs[uint8]{}
		c.addOutput(r.canvas.planes[i], i, 1, copier{})
	}
}

func (r *renderer) release() {
	r.chain.reset()
	r.canvas.release()
	renderers.Put(r)
}
