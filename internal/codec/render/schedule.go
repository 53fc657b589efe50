package render

import (
	"sync/atomic"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// Nothing here changes a pixel. It runs the steps of [chain.run] in another order, and on several goroutines.

// An Accelerator can bring in a Source's strips by stages of its own.
type Accelerator interface {
	Blocks
	// Pays reports whether it should, with so many workers.
	Pays(workers int) bool
	// Start takes over from the Source, and appends the stages. The consumer uses up one strip in each of its items.
	Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage
	// Has reports whether a strip has come in. It is called from a stage's Ready.
	Has(strip int) bool
}

// workerBlocks is the work for which another worker is worth starting. A call with less than leastSharedBlocks
// takes about a millisecond. Helpers gain little there, and lose a third if another program has their core.
const workerBlocks, leastSharedBlocks = 1536, 1 << 14

// A worker takes a megabyte or two. Beyond the second, each needs so many pixels in the result, so that a small result takes little memory.
const workerPixels = 1 << 17

// help is what a picture gets beyond the plain loop.
type help struct {
	workers     int
	accelerator Accelerator // or nil
	filter      Filter      // or nil
}

func acquireHelp(f *frame.Frame, p *Plan, o *Options) (h help) {
	work := f.BlockCount()
	if f.Lossless {
		work /= 64
	}
	if h.filter = p.filterFor(f, o); h.filter != nil {
		work *= 4 // about what it adds
	}
	if work < leastSharedBlocks {
		work = 0
	}
	h.workers = parallel.Acquire(min(o.Workers, p.strips), min(work/workerBlocks, p.strips, 2+p.width*p.height/workerPixels))
	if o.Accelerator != nil && o.Accelerator.Pays(h.workers) {
		h.accelerator = o.Accelerator
	}
	return h
}

func (h help) isNone() bool { return h.workers == 1 && h.accelerator == nil && h.filter == nil }
func (h help) release()     { parallel.Release(h.workers) }

// A schedule makes a stage of each of a chain's steps.
type schedule[S sample] struct {
	chain  *chain[S]
	source Accelerator
	plain  stagedSource

	transform, convert, deliver parallel.Stage
	stages                      []*parallel.Stage
}

func (s *schedule[S]) run(c *chain[S], f *frame.Frame, src Source, h help) error {
	if s.chain == nil {
		s.chain = c
		s.transform = parallel.Stage{Ready: s.canTransform, Do: func(worker, strip int) error {
			return c.transformStrip(c.workers[worker], s.source, strip)
		}}
		s.convert = parallel.Stage{Ready: s.canConvert, Do: func(worker, strip int) error {
			c.convertStrip(c.workers[worker], strip, s.source.Height())
			return nil
		}}
		s.deliver = parallel.Stage{OnCaller: true, Ready: s.canDeliver, Do: func(_, strip int) error {
			return c.deliverStrip(strip, s.source.Height())
		}}
	}
	s.source = h.accelerator
	if s.source == nil {
		s.plain.Source, s.plain.strips, s.source = src, c.plan.strips, &s.plain
	}
	if h.filter != nil {
		filtered := h.filter.Over(s.source, f, c.neededMCUs(f))
		defer filtered.Close()
		s.source = filtered
	}
	s.stages = append(s.source.Start(s.stages, &s.transform, h.workers), &s.transform, &s.convert)
	if c.undelivered > 0 {
		s.stages = append(s.stages, &s.deliver)
	}
	return parallel.Run(h.workers, s.stages...)
}

func (s *schedule[S]) canTransform(strip int) bool {
	c := s.chain
	slotIsFree := strip < c.slots || strip-c.slots+c.history < s.convert.Done()
	return strip < c.plan.strips && slotIsFree && s.source.Has(strip)
}

func (s *schedule[S]) canConvert(strip int) bool {
	return strip < s.transform.Done() && (s.chain.undelivered == 0 || strip < s.deliver.Done()+s.chain.undelivered)
}

func (s *schedule[S]) canDeliver(strip int) bool { return strip < s.convert.Done() }

func (s *schedule[S]) reset() {
	clear(s.stages)
	s.stages, s.source, s.plain.Source, s.plain.read = s.stages[:0], nil, nil, parallel.Stage{}
}

// A stagedSource reads a Source as a stage. That stays on the calling goroutine, which alone may use the caller's reader.
type stagedSource struct {
	Source
	strips int
	read   parallel.Stage
	whole  bool // there is nothing to read
	height atomic.Int32
}

func (*stagedSource) Pays(workers int) bool { return workers > 1 }
func (s *stagedSource) Has(strip int) bool  { return s.whole || strip < s.read.Done() }
func (s *stagedSource) Height() int         { return int(s.height.Load()) }

func (s *stagedSource) Start(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	s.height.Store(int32(s.Source.Height()))
	_, s.whole = s.Source.(wholeFrame)
	if s.whole {
		return stages
	}
	slots := min(parallel.Slots(workers), s.strips)
	s.Reserve(slots)
	s.read = parallel.Stage{
		OnCaller: true,
		Ready:    func(strip int) bool { return strip < s.strips && strip < consumer.Done()+slots },
		Do: func(_, strip int) error {
			err := s.Read(strip)
			s.height.Store(int32(s.Source.Height()))
			return err
		},
	}
	return append(stages, &s.read)
}
