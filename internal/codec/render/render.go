// Package render takes quantized coefficients to pixels, a strip at a time. A strip
// is one row of MCUs, and passes down a chain of stages while it is in cache:
//
//	inverse    blocks to samples: dequantization and the inverse DCT (T.81 A.3.3 and A.3.4)
//	scaler     each component's samples to the size of its output: upsampling, resizing, cropping
//	converter  rows of samples to a row of the picture: colour conversion, and the colour profile
//
// A [Plan] chooses the sizes and the type of picture, and [chain.run] is the loop over strips.
// With several workers or an accelerator, a [schedule] runs the same steps in its place.
// [renderer.fuse] may put one faster stage in the place of two.
package render

import (
	"context"
	"image"
	"sync"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// A renderer holds the stages, and memory that serves many pictures.
type renderer struct {
	plan   Plan
	canvas canvas
	chain  chain[uint8]
	deep   chain[uint16]
	stages stages
	fused  fusedStages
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
	switch {
	case r.plan.mustResizePixels():
		return r.resizePixels(ctx, f, src, o)
	case r.plan.isDeep():
		r.buildDeepChain(f, o)
		return runChain(ctx, r, &r.deep, f, src, o)
	}
	r.buildChain(f, o)
	return runChain(ctx, r, &r.chain, f, src, o)
}

// runChain runs a chain on a canvas.
func runChain[S sample](ctx context.Context, r *renderer, c *chain[S], f *frame.Frame, src Source, o *Options) (m image.Image, err error) {
	help := acquireHelp(f, &r.plan, o)
	defer help.release()
	r.canvas = canvas{plan: &r.plan, into: o.Into, strips: o.Strips}
	c.begin(ctx, &r.plan, &r.canvas, help.workers)
	r.fuse(help)
	if help.isNone() {
		err = c.run(src)
	} else {
		err = c.schedule.run(c, f, src, help)
	}
	if err != nil {
		return nil, err
	}
	return r.canvas.finish(ctx, r.plan.rowsFor(0, src.Height()), help.workers)
}

func (r *renderer) release() {
	r.chain.reset()
	r.deep.reset()
	r.canvas.release()
	r.stages, r.fused = stages{}, fusedStages{}
	renderers.Put(r)
}
