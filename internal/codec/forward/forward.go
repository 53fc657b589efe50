// Package forward turns pixels into quantized coefficients: colour conversion,
// subsampling, the forward DCT (T.81 A.3.3) and quantization (A.3.4).
//
// A [Transformer] does so a strip, or row of MCUs, at a time (strip.go). A
// [Prepared] stops before quantization, so that it can be asked for many qualities.
package forward

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Transformer takes a picture's rows from the top, between Begin and Release.
// Each source that it is given has whole rows of MCUs, or all rows that remain.
type Transformer struct {
	frame      *frame.Frame
	workers    int               // as asked for
	quantizers []quant.Quantizer // one for each component; nil leaves coefficients exact
	storage    [4]quant.Quantizer
	nextRow    int // of MCUs
	space      *workspace
}

// A workspace is the workers' scratch memory.
type workspace struct {
	strips  []*strip     // one for each worker
	results []*tokenized // one for each slot of parallel.Ordered
}

var workspaces parallel.ScratchPool[workspace]

// Begin starts a picture with the layout and quantization tables of f.
func (t *Transformer) Begin(f *frame.Frame, workers int) {
	t.beginExact(f, workers)
	t.quantizers = t.storage[:len(f.Components)]
	for i := range f.Components {
		t.quantizers[i] = quant.NewQuantizer(&f.Components[i].Table)
	}
}

func (t *Transformer) beginExact(f *frame.Frame, workers int) {
	t.frame, t.workers, t.quantizers, t.nextRow = f, workers, nil, 0
	t.space = workspaces.Get(f.BlockCount())
}

// Release gives the scratch memory back, if there is any.
func (t *Transformer) Release() {
	if t.space != nil {
		workspaces.Put(t.frame.BlockCount(), t.space)
	}
	t.frame, t.space = nil, nil
}

// A schedule divides a source's rows of MCUs into jobs.
type schedule struct {
	firstRow, rows   int // of MCUs in the picture
	rowHeight        int // in pixels
	rowsPerJob, jobs int
	workers          int
}

// rowsOf returns a job's rows of MCUs, counted from the top of the source.
func (s schedule) rowsOf(job int) (from, to int) {
	return job * s.rowsPerJob, min((job+1)*s.rowsPerJob, s.rows)
}

// start takes a source as the picture's next rows, and acquires workers for it.
func (t *Transformer) start(src *raster.Source) schedule {
	stripBlocks := t.frame.StripBlocks()
	s := schedule{firstRow: t.nextRow, rowsPerJob: frame.CeilDiv(frame.JobBlocks, stripBlocks)}
	_, s.rowHeight = t.frame.MCUSize()
	s.rows = frame.CeilDiv(src.Height, s.rowHeight)
	s.jobs = frame.CeilDiv(s.rows, s.rowsPerJob)
	t.nextRow += s.rows

	requested := t.workers
	if src.Foreign {
		requested = 1
	}
	s.workers = parallel.Acquire(min(requested, s.jobs), min(s.rows*stripBlocks/frame.WorkerBlocks, s.jobs))
	t.space.strips = parallel.Grow(t.space.strips, s.workers)
	for _, strip := range t.space.strips[:s.workers] {
		strip.prepare(t.frame)
	}
	return s
}

// Collect stores the coefficients of the next rows in the frame's blocks. It
// leaves some out if the source's signal stops it.
func (t *Transformer) Collect(src *raster.Source) {
	work := t.start(src)
	defer parallel.Release(work.workers)
	f, strips, quantizers := t.frame, t.space.strips, t.quantizers
	parallel.Each(work.workers, work.jobs, func(worker, job int) {
		s := strips[worker]
		from, to := work.rowsOf(job)
		for row := from; row < to && !src.Signal.Stopped(); row++ {
			s.load(src, row*work.rowHeight)
			blocks := f.Strip(work.firstRow + row)
			for i := range f.Components {
				s.transform(blocks[i], i, 0, s.scan.Cols, quantizers)
			}
		}
	})
}

// A StripWriter takes the tokens of each row of MCUs in order, made with DC
// predictions of 0, and each component's last DC coefficient in that row.
type StripWriter interface {
	WriteStrip(tokens []entropy.Token, lastDC [4]int16) error
}

// tokenized is what one job of Stream makes: the tokens of consecutive strips.
type tokenized struct {
	tokens []entropy.Token
	ends   []stripEnd
}

type stripEnd struct {
	offset int // in tokens
	lastDC [4]int16
}

// Stream hands the next rows to w as tokens of a sequential scan, which are made
// while the blocks are still in cache. The frame needs no blocks.
func (t *Transformer) Stream(src *raster.Source, restartInterval int, w StripWriter) error {
	work := t.start(src)
	defer parallel.Release(work.workers)
	t.space.results = parallel.Grow(t.space.results, parallel.Slots(work.workers))
	return parallel.Ordered(work.workers, work.jobs, func(worker, job, slot int) {
		s, r := t.space.strips[worker], t.space.results[slot]
		r.tokens, r.ends = r.tokens[:0], r.ends[:0]
		from, to := work.rowsOf(job)
		for row := from; row < to; row++ {
			s.load(src, row*work.rowHeight)
			s.scan.RestartInterval, s.scan.Offset = restartInterval, (work.firstRow+row)*s.scan.Cols
			r.tokens = s.tokenize(r.tokens, t.quantizers)
			r.ends = append(r.ends, stripEnd{len(r.tokens), s.lastDC()})
		}
	}, func(slot int) error {
		r, start := t.space.results[slot], 0
		for _, end := range r.ends {
			if err := w.WriteStrip(r.tokens[start:end.offset], end.lastDC); err != nil {
				return err
			}
			start = end.offset
		}
		return src.Signal.Err()
	})
}
