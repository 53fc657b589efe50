// Package forward turns pixels into quantized coefficients: colour conversion,
// subsampling, the forward DCT (T.81 A.3.3) and quantization (A.3.4).
//
// A [Transformer] does so a strip, or row of MCUs, at a time (strip.go), and
// can code each at once (stream.go). A [Prepared] stops before quantization, so that
// it can be asked for many qualities.
package forward

import (
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Transformer takes a picture's rows from the top, between Begin and Release.
// Each source that it is given has whole rows of MCUs, or all rows that remain.
type Transformer struct {
	frame       *frame.Frame
	workers     int               // as asked for
	quantizers  []quant.Quantizer // one for each component; nil leaves coefficients exact
	storage     [4]quant.Quantizer
	nextRow     int      // of MCUs
	predictions [4]int16 // of Stream: each component's last DC coefficient
	space       *workspace
}

// A workspace is the workers' scratch memory.
type workspace struct {
	strips  []*strip       // one for each worker
	results []*codedStrips // one for each slot of parallel.Ordered
}

var workspaces parallel.ScratchPool[workspace]

// Begin starts a picture with the layout and quantization tables of f.
func (t *Transformer) Begin(f *frame.Frame, workers int) {
	t.beginExact(f, workers)
	t.quantizers, t.predictions = t.storage[:len(f.Components)], [4]int16{}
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
	brief            bool // the work is small, and the number of workers ours to choose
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

	const briefBlocks = 1 << 16
	requested, acquire := t.workers, parallel.Acquire
	if src.Foreign {
		requested = 1
	}
	if requested == 0 && s.rows*stripBlocks < briefBlocks {
		s.brief, acquire = true, parallel.AcquireBrief
	}
	s.workers = acquire(min(requested, s.jobs), min(s.rows*stripBlocks/frame.WorkerBlocks, s.jobs))
	t.space.strips = parallel.Grow(t.space.strips, s.workers)
	for _, strip := range t.space.strips[:s.workers] {
		strip.prepare(t.frame)
	}
	return s
}

// Collect stores the coefficients of the next rows in the frame's blocks. It
// leaves some out once ctx has ended.
func (t *Transformer) Collect(ctx context.Context, src *raster.Source) {
	work := t.start(src)
	defer parallel.Release(work.workers)
	f, strips, quantizers := t.frame, t.space.strips, t.quantizers
	parallel.Each(work.workers, work.jobs, func(worker, job int) {
		s := strips[worker]
		from, to := work.rowsOf(job)
		for row := from; row < to && ctx.Err() == nil; row++ {
			s.load(src, row*work.rowHeight)
			blocks := f.Strip(work.firstRow + row)
			for i := range f.Components {
				s.transform(blocks[i], i, 0, s.scan.Cols, quantizers)
			}
		}
	})
}
