package forward

import (
	"cmp"
	"context"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// codedStrips is what one job of Stream makes of consecutive strips.
//
// They depend on the strip before only through the DC predictions of their first
// MCU (T.81 F.1.1.5.1). So that MCU stays as tokens, made with predictions of 0,
// until its turn comes. The file needs no restart markers for this.
type codedStrips struct {
	first  []entropy.Token
	rest   huffman.Part
	lastDC [4]int16 // of each component
}

// Stream codes the next rows into a sequential scan that has begun, while their
// blocks are still in cache. The frame needs no blocks.
func (t *Transformer) Stream(ctx context.Context, src *raster.Source, restartInterval int, w *huffman.Writer) error {
	work := t.start(src)
	defer parallel.Release(work.workers)
	t.space.results = parallel.Grow(t.space.results, parallel.Slots(work.workers))
	for _, s := range t.space.strips[:work.workers] {
		s.scan.RestartInterval = restartInterval
	}
	code := func(worker, job, slot int) {
		t.codeStrips(t.space.results[slot], t.space.strips[worker], src, work, job, w)
	}
	write := func(slot int) error { return cmp.Or(t.writeStrips(t.space.results[slot], w), ctx.Err()) }
	if work.brief {
		return parallel.OrderedBrief(work.workers, work.jobs, code, write)
	}
	return parallel.Ordered(work.workers, work.jobs, code, write)
}

// codeStrips does one job, on any goroutine.
func (t *Transformer) codeStrips(r *codedStrips, s *strip, src *raster.Source, work schedule, job int, w *huffman.Writer) {
	r.rest.Reset()
	from, to := work.rowsOf(job)
	for row := from; row < to; row++ {
		s.load(src, row*work.rowHeight)
		s.scan.Offset = (work.firstRow + row) * s.scan.Cols
		s.tokenize(t.quantizers, func(col int, tokens []entropy.Token) {
			if col == 0 && row == from {
				n := firstMCU(tokens, len(s.blocks)/s.scan.Cols)
				r.first, tokens = append(r.first[:0], tokens[:n]...), tokens[n:]
			} else if col == 0 {
				subtractPredictions(tokens, r.lastDC, t.frame.Components)
			}
			w.Code(&r.rest, tokens)
		})
		r.lastDC = s.lastDC()
	}
}

// writeStrips adds the next job's result to the scan.
func (t *Transformer) writeStrips(r *codedStrips, w *huffman.Writer) error {
	subtractPredictions(r.first, t.predictions, t.frame.Components)
	t.predictions = r.lastDC
	return cmp.Or(w.Write(r.first), w.WritePart(&r.rest))
}

// firstMCU returns the number of tokens before the second MCU's first DC difference.
func firstMCU(tokens []entropy.Token, blocks int) int {
	for i, t := range tokens {
		if t.Kind() == entropy.DC {
			blocks--
		}
		if blocks < 0 {
			return i
		}
	}
	return len(tokens)
}

// subtractPredictions corrects the first DC difference of each component.
func subtractPredictions(tokens []entropy.Token, predictions [4]int16, components []frame.Component) {
	if tokens[0].Kind() == entropy.Restart { // a restart interval does begin with predictions of 0
		return
	}
	component, skip := 0, 0
	for i := 0; component < len(components); i++ {
		t := tokens[i]
		if t.Kind() != entropy.DC {
			continue
		}
		if skip == 0 {
			tokens[i] = entropy.DCToken(t.Table(), t.Value()-predictions[component])
			skip = components[component].H * components[component].V // its blocks in an MCU (T.81 A.2.3)
			component++
		}
		skip--
	}
}
