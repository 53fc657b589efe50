package reader

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/multistream"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Stream decodes a picture that is InOneScan as its strips are wanted, so that
// only a few are in memory. It is a source for package render.
//
// A large Huffman-coded scan has three stages. The calling goroutine cuts the data
// into jobs, any worker decodes them, and the calling goroutine joins their MCUs
// into strips. Other scans have only the last stage, which then does all the decoding.
type Stream struct {
	reader *Reader
	frame  frame.Frame // as it was at the start
	rows   int

	height, rowsDone atomic.Int32

	plan, ahead, decode parallel.Stage
	consumer            *parallel.Stage
	slots               int         // for strips
	memory              []dct.Block // of the slots

	hasJobs bool
	coder   aheadCoder
	layout  mcuLayout
	lists   []runList // one for each slot
	waiting bool      // the coder has stopped within a row
}

// Stream returns the picture's strips. It is valid until Finish.
func (r *Reader) Stream() *Stream {
	s := &r.stream
	if s.reader == nil {
		s.reader = r
		s.plan = parallel.Stage{OnCaller: true, Ready: s.canPlan, Do: s.planJob}
		s.ahead = parallel.Stage{Ready: s.canDecodeJob, Do: s.decodeJob}
		s.decode = parallel.Stage{OnCaller: true, Ready: s.canDecode, Do: s.decodeStrip}
	}
	s.frame, s.waiting = r.Frame, false
	_, s.rows = r.Frame.MCUs()
	s.height.Store(int32(r.Frame.Height))
	s.rowsDone.Store(0)
	return s
}

// Jobs pay for their tables from this size on.
const (
	leastBlocksForJobs = 4096
	leastBytesForJobs  = 8 << 10
)

// Stages appends the stages that bring strips in, for a consumer that uses one up in each of its items.
func (s *Stream) Stages(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	d := &s.reader.scan
	large := s.frame.BlockCount() >= leastBlocksForJobs && d.data.end() >= leastBytesForJobs
	pays := workers > 1 || multistream.FasterAlone()
	s.consumer, s.hasJobs = consumer, large && pays && !d.scan.arithmetic && multistream.Suits(&d.Scan)
	s.slots = parallel.Slots(workers)
	jobs := 2
	if s.hasJobs && workers > 1 {
		// Each worker has a job in hand, while a strip is being made of two others.
		jobs = workers + 2
		s.slots = frame.CeilDiv(workers*multistream.Lanes*multistream.TargetBlocks, s.frame.StripBlocks()) + 1
	}
	s.slots = min(s.slots, s.rows)
	s.memory = pages.Get[dct.Block](s.slots * s.frame.StripBlocks())
	if !s.hasJobs {
		return append(stages, &s.decode)
	}
	s.layout, s.lists = newMCULayout(&d.scan), slices.Grow(s.lists[:0], s.slots)[:s.slots]
	s.coder = aheadCoder{huffmanCoder: &d.huffman, jobs: s.coder.jobs, layout: &s.layout, batch: 1}
	s.coder.jobs.begin(&d.scan, &s.reader.markers.tables.huffman, &d.data, jobs)
	d.data.allow(jobs * multistream.MaxData)
	d.coder = &s.coder
	return append(stages, &s.plan, &s.ahead, &s.decode)
}

func (s *Stream) canPlan(int) bool {
	return s.reader.scan.rowsLeft() > 0 && s.coder.jobs.hasRoom(s.consumer.Done())
}

func (s *Stream) planJob(_, _ int) error {
	s.coder.jobs.plan(&s.reader.scan.data, s.reader.scan.position())
	return s.reader.input.Context.Err()
}

func (s *Stream) canDecodeJob(job int) bool { return job < s.plan.Done() }

func (s *Stream) decodeJob(_, job int) error {
	s.coder.jobs.slot(job).Decode(s.coder.jobs.tables)
	return nil
}

func (s *Stream) canDecode(int) bool {
	row := int(s.rowsDone.Load())
	if row == s.rows || row >= s.consumer.Done()+s.slots {
		return false
	}
	if !s.hasJobs {
		return true
	}
	// A row that needs more jobs than there are slots gets none for its rest.
	q := &s.coder.jobs
	q.decoded, s.coder.alone = s.ahead.Done(), s.consumer.Done() == row && !q.hasRoom(row)
	noneToWaitFor := q.current == q.planned && (q.exhausted || s.coder.alone)
	return !s.waiting || q.current < q.decoded || noneToWaitFor
}

// decodeStrip decodes the rest of a row of MCUs, unless it has to wait for a job.
func (s *Stream) decodeStrip(_, _ int) error {
	row := int(s.rowsDone.Load())
	if s.hasJobs {
		s.joinRuns(row)
	} else {
		clear(s.slot(row))
		s.reader.readStrip(s.frame.StripIn(s.slot(row)))
	}
	if !s.waiting {
		s.height.Store(int32(s.reader.Frame.Height))
		s.rowsDone.Add(1)
	}
	return s.reader.stopped()
}

func (s *Stream) joinRuns(row int) {
	q := &s.coder.jobs
	if !s.waiting {
		s.coder.out = &s.lists[row%s.slots]
		s.coder.out.strip, s.coder.out.runs = s.frame.StripIn(s.slot(row)), s.coder.out.runs[:0]
	}
	first := q.current
	s.waiting = !s.reader.readStrip(s.coder.out.strip)
	for job := first; job <= min(q.current, q.decoded-1); job++ {
		q.slot(job).lastRow = row
	}
}

func (s *Stream) slot(row int) []dct.Block {
	n := s.frame.StripBlocks()
	return s.memory[row%s.slots*n:][:n]
}

// Has reports whether a strip has come in.
func (s *Stream) Has(strip int) bool { return strip < int(s.rowsDone.Load()) }

// Dequantize fills dst with the blocks from a position on, in a strip that has come in.
func (s *Stream) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	if s.hasJobs {
		s.lists[at.Strip%s.slots].dequantize(dst, &s.frame, &s.layout, at, t)
	} else {
		s.frame.Dequantize(dst, s.frame.StripIn(s.slot(at.Strip)), at, t)
	}
}

var unitSteps = quant.Table(slices.Repeat([]uint16{1}, 64))

// copyTo decodes all strips into a frame's blocks.
func (s *Stream) copyTo(ctx context.Context, f *frame.Frame, workers int) error {
	workers = parallel.Acquire(min(workers, s.rows), min(f.BlockCount()/(4*leastBlocksForJobs), s.rows))
	defer parallel.Release(workers)
	store := &parallel.Stage{Ready: s.Has, Do: func(_, strip int) error {
		for i := range s.frame.Components {
			c := &s.frame.Components[i]
			for y := range c.V {
				s.Dequantize(c.Blocks[(strip*c.V+y)*c.Cols:][:c.Cols], frame.Position{Strip: strip, Component: i, Y: y}, &unitSteps)
			}
		}
		return ctx.Err()
	}}
	return parallel.Run(workers, append(s.Stages(nil, store, workers), store)...)
}

// Height returns the picture's height. It shrinks, if at all, before the strip in which the picture ends comes in.
func (s *Stream) Height() int { return int(s.height.Load()) }

func (s *Stream) release() {
	pages.Put(s.memory)
	s.coder.jobs.release()
	for i := range s.lists {
		runs := s.lists[i].runs
		clear(runs[:cap(runs)])
		s.lists[i] = runList{runs: runs[:0]}
	}
	s.lists = s.lists[:0]
	s.memory, s.consumer, s.frame, s.coder = nil, nil, frame.Frame{}, aheadCoder{jobs: s.coder.jobs}
}
