package restore

import (
	"image"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/fused"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// This file makes the estimate a [render.Filter]: it takes in a source's strips, and hands them on a few later.

// A worker takes a band of so many strips. It also transforms a row of blocks above the band and one below,
// so a lower band would repeat more work, and a higher one take more memory.
const bandStrips = 8

// Suits reports whether restoring can change a frame.
func (*Model) Suits(f *frame.Frame) bool {
	isCoarse := func(c frame.Component) bool { return mostMove(slices.Max(c.Table[:])) > 0 }
	return !f.Lossless && f.Bits() == 8 && slices.ContainsFunc(f.Components, isCoarse)
}

// Over returns a source of src's blocks, restored. Only those in a rectangle of MCUs may be asked for.
func (m *Model) Over(src render.Accelerator, f *frame.Frame, mcus image.Rectangle) render.Filtered {
	s := &source{Accelerator: src, planes: make([]plane, len(f.Components)), first: mcus.Min.Y, end: mcus.Max.Y}
	_, s.strips = f.MCUs()
	kind := m.kindFor(f.Components[0].Table)
	for i := range s.planes {
		p, constants := &s.planes[i], &kind.Luma
		if f.IsChroma(i) {
			constants = &kind.Chroma
		}
		p.layOut(f, i, mcus)
		p.derive(constants, &p.table)
	}
	return s
}

type source struct {
	render.Accelerator // of the stored blocks
	planes             []plane
	strips             int
	first, end         int // the strips that are wanted
	load, restore      parallel.Stage
}

// Start appends the stages of the source, and two more.
func (s *source) Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	held := bandStrips * min(2*workers-1, workers+1) // with several, one is loaded meanwhile
	for i := range s.planes {
		p := &s.planes[i]
		p.stored, p.restored = p.newRing(min(held+2, s.strips)), p.newRing(min(held, s.strips))
	}
	s.load = parallel.Stage{Do: s.loadStrip, Ready: func(strip int) bool {
		slotIsFree := strip <= s.restore.Done()*bandStrips+held
		return strip < s.strips && slotIsFree && s.Accelerator.Has(strip)
	}}
	s.restore = parallel.Stage{Do: s.restoreBand, Ready: func(band int) bool {
		first, end := band*bandStrips, (band+1)*bandStrips
		slotsAreFree := end <= consumer.Done()+held
		return first < s.strips && slotsAreFree && s.load.Done() >= min(end+1, s.strips)
	}}
	return append(s.Accelerator.Start(stages, &s.load, workers), &s.load, &s.restore)
}

func (s *source) loadStrip(_, strip int) error {
	if strip >= s.first-1 && strip <= s.end {
		for i := range s.planes {
			s.planes[i].load(s.Accelerator, strip)
		}
	}
	return nil
}

func (s *source) restoreBand(_, band int) error {
	if first, end := max(band*bandStrips, s.first), min((band+1)*bandStrips, s.end); first < end {
		for i := range s.planes {
			p := &s.planes[i]
			p.restoreRows(first*p.stripRows, end*p.stripRows)
		}
	}
	return nil
}

// Has reports whether a strip is restored.
func (s *source) Has(strip int) bool { return strip < s.restore.Done()*bandStrips }

// Dequantize fills dst with restored blocks, to which the table has been applied already.
func (s *source) Dequantize(dst []dct.Block, at frame.Position, _ *quant.Table) {
	copy(dst, s.from(at))
}

// Inverse writes the samples of n restored blocks, and spares them that copy.
func (s *source) Inverse(dst []byte, stride int, at frame.Position, n int, t *fused.Transform, _ *fused.Scratch) {
	dct.InverseScaled(dst, stride, s.from(at)[:n], t.Size)
}

func (s *source) from(at frame.Position) []dct.Block {
	p := &s.planes[at.Component]
	return p.restored.row(at.Strip*p.stripRows + at.Y)[at.X-p.first:]
}

// Close gives the memory back.
func (s *source) Close() {
	for i := range s.planes {
		pages.Put(s.planes[i].stored.blocks)
		pages.Put(s.planes[i].restored.blocks)
	}
}
