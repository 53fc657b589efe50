// Package wavefront decodes all scans of a picture side by side. A Reader that stands
// before the first scan goes in, and strips of dequantized blocks come out, for package render.
//
// A scan needs earlier ones only for the blocks that it is at. So each scan has a plain
// decoder of its own, and a strip passes through them all while it is in cache. The file is
// then held in memory in place of its coefficients, which are many times larger.
//
// Nothing here decides what a damaged file means. It gives up at the first doubt,
// and has left the Reader as it was, to collect the scans one after another.
package wavefront

import (
	"errors"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// ErrIrregular ends a [Wavefront] that has met damage.
var ErrIrregular = errors.New("the scans cannot be decoded side by side")

// A Wavefront is a picture's scans.
type Wavefront struct {
	// Frame has the quantization tables of all components.
	Frame frame.Frame

	components [4]frame.Component
	data       []byte // from the first scan's data to EOI
	scans      []*scan
	strips     int

	slots  int
	memory []dct.Block
	clear  parallel.Stage
}

type scan struct {
	reader.SeparateScan
	stage parallel.Stage
}

// Reserve takes memory for so many strips at a time.
func (w *Wavefront) Reserve(strips int) {
	w.slots, w.memory = strips, pages.Get[dct.Block](strips*w.Frame.StripBlocks())
}

func (w *Wavefront) blocks(strip int) []dct.Block {
	n := w.Frame.StripBlocks()
	return w.memory[strip%w.slots*n:][:n]
}

// Read takes the next strip, which has the given number, through all scans.
func (w *Wavefront) Read(strip int) error {
	clear(w.blocks(strip))
	for _, s := range w.scans {
		if err := w.decode(s, strip); err != nil {
			return err
		}
	}
	return nil
}

func (w *Wavefront) decode(s *scan, strip int) error {
	rows := 1
	if components := s.Components(); len(components) == 1 {
		rows = w.Frame.Components[components[0]].V // its MCUs are single blocks, T.81 A.2.2
	}
	s.OutputTo(w.Frame.StripIn(w.blocks(strip)))
	for range min(rows, s.RowsLeft()) {
		s.DecodeRow()
	}
	if !s.IsRegular(mostScans) || strip == w.strips-1 && !s.EndsInPlace() {
		return ErrIrregular
	}
	return nil
}

// Dequantize fills dst with the blocks from a position on, multiplied by a table's steps.
func (w *Wavefront) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	w.Frame.Dequantize(dst, w.Frame.StripIn(w.blocks(at.Strip)), at, t)
}

// Height returns the picture's height.
func (w *Wavefront) Height() int { return w.Frame.Height }

// Pays reports whether Start should take the place of Read.
func (w *Wavefront) Pays(workers int) bool { return workers > 1 }

// Start appends a stage for each scan, so that several workers can be at different strips.
func (w *Wavefront) Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	w.Reserve(min(parallel.Slots(workers), w.strips))
	w.clear = parallel.Stage{
		Ready: func(strip int) bool { return strip < w.strips && strip < consumer.Done()+w.slots },
		Do:    func(_, strip int) error { clear(w.blocks(strip)); return nil },
	}
	before := &w.clear
	stages = append(stages, before)
	for _, s := range w.scans {
		previous := before
		s.stage = parallel.Stage{
			Ready: func(strip int) bool { return strip == s.stage.Done() && strip < previous.Done() },
			Do:    func(_, strip int) error { return w.decode(s, strip) },
		}
		stages, before = append(stages, &s.stage), &s.stage
	}
	return stages
}

// Has reports whether a strip has passed all stages.
func (w *Wavefront) Has(strip int) bool { return strip < w.scans[len(w.scans)-1].stage.Done() }
