package render

import (
	"image"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/fused"
)

// Nothing here changes a pixel. It replaces stages of a chain with ones that pass over memory less often.

// A Transformer is a source that can hand over samples in place of blocks.
type Transformer interface {
	// Inverse writes the samples of n blocks from a position on. The blocks cannot be had again.
	Inverse(dst []byte, stride int, at frame.Position, n int, t *fused.Transform, scratch *blockScratch)
}

// A SkippingTransformer can also do without coefficients that nobody will need.
type SkippingTransformer interface {
	Transformer
	// WantOnlyDC comes before Start, and names the components that are only going to Inverse, at a size of 1.
	WantOnlyDC(components [4]bool)
}

type fusedStages struct {
	inverses [4]fusedInverse
	colour   fusedColour
}

// fuse replaces what it can of the chain for 8 bits.
func (r *renderer) fuse(h help) {
	p, s, c := &r.plan, &r.stages, &r.chain
	if p.isDeep() || p.lossless {
		return
	}
	if src, ok := h.accelerator.(SkippingTransformer); ok || h.filter != nil {
		var onlyDC [4]bool
		for i := range p.n {
			t := &s.inverses[i]
			r.fused.inverses[i] = fusedInverse{t, fused.NewTransform(&t.table, t.blockSize)}
			c.components[i].inverse = &r.fused.inverses[i]
			isPadded := t.blockSize != t.plainBlockSize && t.stored.Mod(image.Rect(0, 0, 8, 8)) != image.Point{}
			onlyDC[i] = t.blockSize == 1 && !isPadded
		}
		if h.filter == nil {
			src.WantOnlyDC(onlyDC)
		}
	}
	if r.doublesChroma() {
		r.fused.colour = fusedColour{c, s.converter.profile, p.components[1].factor.Y, p.region.Min.Y}
		c.rowMaker = &r.fused.colour
	}
}

// doublesChroma reports whether whole rows of 4:2:0 or 4:2:2 are interpolated, and go to RGBA.
func (r *renderer) doublesChroma() bool {
	p, g := &r.plan, &r.plan.components
	across, _ := g[1].interpolated(p.smooth)
	isYCbCr := r.stages.converter.space == frame.YCbCr && g[0].factor == image.Pt(1, 1) && g[1] == g[2]
	return isYCbCr && across && g[1].factor.Y > 0 && !p.resized && p.width == p.span
}

// A fusedInverse has its source, a Transformer, dequantize and transform in one.
type fusedInverse struct {
	*inverseDCT
	steps fused.Transform
}

func (t *fusedInverse) transform(dst []uint8, stride int, src Blocks, strip int, scratch *blockScratch) {
	size, transformer := t.blockSize, src.(Transformer)
	for y := range t.mcu.Y / size {
		rows, at := dst[y*size*stride:], frame.Position{Strip: strip, Component: t.component, X: t.firstBlock, Y: y, OnlyDC: size == 1}
		padded := t.shrinkPadded(rows, stride, src, frame.Position{Strip: strip, Component: t.component, Y: y}, scratch)
		transformer.Inverse(rows, stride, at, frame.CeilDiv(t.width, size)-padded, &t.steps, scratch)
	}
}

// A fusedColour upsamples and converts in one.
type fusedColour struct {
	plain   rowMaker[uint8]
	profile *icc.Transform
	down    int // pixels a chroma sample
	top     int // of the region
}

func (c *fusedColour) makeRow(dst []byte, o *output[uint8], w *worker[uint8], y int) {
	row := c.top + y
	blue, red := &w.rings[1], &w.rings[2] // which have one shape
	near := blue.offset(row >> (c.down - 1))
	cb, cr := fused.Chroma{Near: blue.samples[near:][:blue.width]}, fused.Chroma{Near: red.samples[near:][:red.width]}
	if c.down == 2 {
		far := blue.offset(row/2 + row&1*2 - 1)
		cb.Far, cr.Far = blue.samples[far:][:blue.width], red.samples[far:][:red.width]
	}
	if !fused.ToRGBA(dst, w.rings[0].row(row), cb, cr) {
		c.plain.makeRow(dst, o, w, y)
	} else if c.profile != nil {
		c.profile.Convert(dst, dst)
	}
}
