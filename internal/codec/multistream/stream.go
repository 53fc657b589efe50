package multistream

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/fused"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Stream brings in the strips of a picture that is in one scan, in place of [reader.Strips].
//
// It has three stages. The calling goroutine cuts the data into jobs, any worker
// decodes them, and the calling goroutine joins their MCUs into strips.
type Stream struct {
	reader *reader.Reader
	frame  frame.Frame // as it was at the start
	rows   int

	height, rowsDone atomic.Int32

	plan, decode, join parallel.Stage
	consumer           *parallel.Stage
	memory             []dct.Block // of the lists' strips
	lists              []runList   // of the latest few strips

	onlyDC  [4]bool // of each component
	joiner  joiner
	waiting bool // it has stopped within a row
}

var streams = sync.Pool{New: func() any {
	s := new(Stream)
	s.plan = parallel.Stage{OnCaller: true, Ready: s.canPlan, Do: s.planJob}
	s.decode = parallel.Stage{Ready: s.canDecode, Do: s.decodeJob}
	s.join = parallel.Stage{OnCaller: true, Ready: s.canJoin, Do: s.joinStrip}
	return s
}}

// For returns a Stream for a Reader, which it leaves alone until Start. Close it after use.
func For(r *reader.Reader) *Stream {
	s := streams.Get().(*Stream)
	s.reader = r
	return s
}

// Close gives the memory back.
func (s *Stream) Close() {
	s.release()
	s.reader, s.onlyDC = nil, [4]bool{}
	streams.Put(s)
}

// FasterAlone reports whether lanes beat the ordinary decoder on a single worker.
func FasterAlone() bool { return hasKernels() }

// Jobs pay for their tables from this size on.
const (
	leastBlocks = 4096
	leastBytes  = 8 << 10
)

// Pays reports whether the first scan, which has begun, is decoded sooner by a Stream.
func (s *Stream) Pays(workers int) bool {
	r := s.reader
	large := r.Frame.BlockCount() >= leastBlocks && r.Scan().Data().End() >= leastBytes
	return r.InOneScan() && !r.IsArithmetic() && large && (workers > 1 || FasterAlone()) && Suits(&r.Scan().Scan)
}

// Start takes the scan over, and appends the stages. The consumer uses up one strip in each of its items.
func (s *Stream) Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	s.release() // the Reader may have started over
	d := s.reader.Scan()
	s.frame, s.consumer, s.waiting = s.reader.Frame, consumer, false
	_, s.rows = s.frame.MCUs()
	s.height.Store(int32(s.frame.Height))
	s.rowsDone.Store(0)

	jobs, slots, stripBlocks := 2, 1, s.frame.StripBlocks()
	if workers > 1 {
		// Each worker has a job in hand, while a strip is being made of two others.
		jobs, slots = workers+2, min(frame.CeilDiv(workers*Lanes*TargetBlocks, stripBlocks)+1, s.rows)
	}
	s.memory, s.lists = pages.Get[dct.Block](slots*stripBlocks), slices.Grow(s.lists, slots)[:slots]
	for i := range s.lists {
		s.lists[i].strip = s.frame.StripIn(s.memory[i*stripBlocks:][:stripBlocks])
	}
	s.joiner = joiner{scan: d, jobs: s.joiner.jobs, layout: newMCULayout(d), batch: 1}
	var onlyDC [4]bool
	for plane, component := range d.Components() {
		onlyDC[plane] = s.onlyDC[component]
	}
	s.joiner.jobs.begin(&d.Scan, s.reader.HuffmanTables(), onlyDC, d.Data(), jobs)
	d.Data().Allow(jobs * MaxData)
	return append(stages, &s.plan, &s.decode, &s.join)
}

func (s *Stream) canPlan(int) bool {
	return s.joiner.scan.RowsLeft() > 0 && s.joiner.jobs.hasRoom(s.consumer.Done())
}

func (s *Stream) planJob(_, _ int) error {
	s.joiner.jobs.plan(s.joiner.scan.Data(), s.joiner.scan.Position())
	return s.reader.Stopped()
}

func (s *Stream) canDecode(job int) bool { return job < s.plan.Done() }

func (s *Stream) decodeJob(_, job int) error {
	s.joiner.jobs.slot(job).Decode(s.joiner.jobs.tables)
	return nil
}

func (s *Stream) canJoin(int) bool {
	row := int(s.rowsDone.Load())
	if row == s.rows || row >= s.consumer.Done()+len(s.lists) {
		return false
	}
	// A row that needs more jobs than there are slots gets none for its rest.
	q := &s.joiner.jobs
	q.decoded, s.joiner.alone = s.decode.Done(), s.consumer.Done() == row && !q.hasRoom(row)
	noneToWaitFor := q.current == q.planned && (q.exhausted || s.joiner.alone)
	return !s.waiting || q.current < q.decoded || noneToWaitFor
}

// joinStrip makes the rest of a row of MCUs, unless it has to wait for a job.
func (s *Stream) joinStrip(_, _ int) error {
	row, j, q := int(s.rowsDone.Load()), &s.joiner, &s.joiner.jobs
	if !s.waiting {
		j.out = &s.lists[row%len(s.lists)]
		j.out.runs = j.out.runs[:0]
	}
	if j.scan.RowsLeft() == 0 { // the picture has ended early
		j.layout.clear(j.out.strip, 0, j.scan.Cols)
		j.out.addFromStrip(0, j.scan.Cols)
		s.rowsDone.Add(1)
		return s.reader.Stopped()
	}
	first := q.current
	j.scan.OutputTo(j.out.strip)
	s.waiting = !j.joinRow()
	for job := first; job <= min(q.current, q.decoded-1); job++ {
		q.slot(job).lastRow = row
	}
	if s.waiting {
		return nil
	}
	err := s.reader.EndRow()
	s.height.Store(int32(s.reader.Frame.Height))
	s.rowsDone.Add(1)
	return err
}

// Has reports whether a strip has come in.
func (s *Stream) Has(strip int) bool { return strip < int(s.rowsDone.Load()) }

// Dequantize fills dst with the blocks from a position on, in a strip that has come in.
func (s *Stream) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	list := &s.lists[at.Strip%len(s.lists)]
	for p := range list.parts(&s.joiner.layout, at, len(dst)) {
		if p.inLane != nil {
			p.inLane.Dequantize(dst[p.skipped:], p.Pick, t)
		} else {
			s.frame.Dequantize(dst[p.skipped:][:p.Count], list.strip, p.at, t)
		}
	}
}

// WantOnlyDC comes before Start, and names the components that are only going to Inverse, at a size of 1.
func (s *Stream) WantOnlyDC(components [4]bool) { s.onlyDC = components }

// Inverse writes the samples of n blocks from a position on, which begins an MCU. It uses the blocks up.
func (s *Stream) Inverse(dst []byte, stride int, at frame.Position, n int, t *fused.Transform, scratch *fused.Scratch) {
	list := &s.lists[at.Strip%len(s.lists)]
	for p := range list.parts(&s.joiner.layout, at, n) {
		if p.inLane != nil {
			p.inLane.Inverse(dst[p.skipped*t.Size:], stride, p.Pick, t, scratch)
			continue
		}
		for ; p.Count > 0; p.skipped, p.at.X, p.Count = p.skipped+len(scratch), p.at.X+len(scratch), p.Count-len(scratch) {
			blocks := scratch[:min(p.Count, len(scratch))]
			s.frame.Dequantize(blocks, list.strip, p.at, &t.Table)
			dct.InverseScaled(dst[p.skipped*t.Size:], stride, blocks, t.Size)
		}
	}
}

// Height returns the picture's height. It shrinks, if at all, before the strip in which the picture ends comes in.
func (s *Stream) Height() int { return int(s.height.Load()) }

var unitSteps = quant.Table(slices.Repeat([]uint16{1}, 64))

// Collect is an accelerator for [reader.Options]. If that pays, it decodes the first scan into the Reader's Frame.
func Collect(ctx context.Context, r *reader.Reader, workers int) (done bool, err error) {
	s := For(r)
	defer s.Close()
	_, rows := r.Frame.MCUs()
	workers = parallel.Acquire(min(workers, rows), min(r.Frame.BlockCount()/(4*leastBlocks), rows))
	defer parallel.Release(workers)
	if !s.Pays(workers) {
		return false, nil
	}
	store := &parallel.Stage{Ready: s.Has, Do: func(_, strip int) error {
		for i := range s.frame.Components {
			c := &s.frame.Components[i]
			for y := range c.V {
				s.Dequantize(c.Blocks[(strip*c.V+y)*c.Cols:][:c.Cols], frame.Position{Strip: strip, Component: i, Y: y}, &unitSteps)
			}
		}
		return ctx.Err()
	}}
	return true, parallel.Run(workers, append(s.Start(nil, store, workers), store)...)
}

func (s *Stream) release() {
	pages.Put(s.memory)
	s.joiner.jobs.release()
	for i := range s.lists {
		runs := s.lists[i].runs
		clear(runs[:cap(runs)])
		s.lists[i] = runList{runs: runs[:0]}
	}
	s.lists = s.lists[:0]
	s.memory, s.consumer, s.frame, s.joiner = nil, nil, frame.Frame{}, joiner{jobs: s.joiner.jobs}
}
