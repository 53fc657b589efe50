package parallel

import (
	"sync"
	"sync/atomic"
	"time"
)

// A Stage does one kind of work on the items 0, 1, 2 and so on, which it starts in order.
type Stage struct {
	// Ready reports whether an item exists and can be started. It is called under
	// the pipeline's lock, and may look at the Done of any stage.
	Ready func(item int) bool
	// Do works on an item. An error ends the pipeline.
	Do func(worker, item int) error
	// OnCaller keeps the stage on the calling goroutine, and so to one item at a time.
	OnCaller bool

	started, done int
	work          workMeter
}

// Done returns the number of leading items that are finished. Only Ready may call it.
func (s *Stage) Done() int { return s.done }

// Run works through stages until none is ready, and returns the first error.
//
// No worker waits for a turn: each takes whatever is ready, from the latest stage
// that has something, which is the data most likely to be in its cache. The
// caller first serves the stages that only it can run.
func Run(workers int, stages ...*Stage) error {
	for _, s := range stages {
		s.started, s.done, s.work = 0, 0, workMeter{}
	}
	if workers <= 1 {
		return runAlone(stages)
	}
	p := &pipeline{stages: stages, tasks: make([]task, workers), began: time.Now()}
	p.run()
	var all time.Duration
	for _, s := range stages {
		all += s.work.sum
	}
	backOffFor(backOffAfterStages(time.Since(p.began), p.onCaller, all), false)
	return p.err
}

func runAlone(stages []*Stage) error {
	for i := len(stages) - 1; i >= 0; i-- {
		if s := stages[i]; s.Ready(s.done) {
			if err := s.Do(0, s.done); err != nil {
				return err
			}
			s.done++
			i = len(stages)
		}
	}
	return nil
}

type task struct {
	stage *Stage // nil for none
	item  int
	start time.Duration // since the pipeline began
}

type pipeline struct {
	team
	stages    []*Stage
	began     time.Time
	completed atomic.Int64 // tasks; an idle worker waits for it to change

	lock     sync.Mutex
	tasks    []task // that each worker has in hand
	busy     int
	onCaller time.Duration
	err      error
}

func (p *pipeline) run() {
	p.start(len(p.tasks)-1, p.work)
	defer p.join()
	p.work(0)
}

func (p *pipeline) work(worker int) {
	var err error
	for !p.stopped.Load() {
		t, seen := p.exchange(worker, err)
		if t.stage != nil {
			err = t.stage.Do(worker, t.item)
			continue
		}
		// Only a short spin: the worker that holds things up may have lost its
		// processor to another program, and can have this one.
		changed := func() bool { return p.completed.Load() != seen || p.stopped.Load() }
		if !spin(changed) {
			p.sleep(changed)
		}
	}
}

// exchange takes back a worker's finished task, if it has one, and gives it the next.
func (p *pipeline) exchange(worker int, err error) (next task, completed int64) {
	p.lock.Lock()
	defer p.notify()
	defer p.lock.Unlock()
	if p.tasks[worker].stage != nil {
		p.finish(worker, err)
	}
	if p.err == nil {
		next = p.take(worker)
	}
	finished := p.busy == 0 && worker == 0
	if p.err != nil || finished {
		p.stopped.Store(true)
	}
	return next, p.completed.Load()
}

func (p *pipeline) finish(worker int, err error) {
	s := p.tasks[worker].stage
	took := time.Since(p.began) - p.tasks[worker].start
	s.work.add(took)
	if s.OnCaller {
		p.onCaller += took // with any wait for the caller's own reader
	}
	p.tasks[worker], s.done = task{}, s.started
	for _, t := range p.tasks {
		if t.stage == s {
			s.done = min(s.done, t.item)
		}
	}
	if p.err == nil {
		p.err = err
	}
	p.busy--
	p.completed.Add(1)
}

func (p *pipeline) take(worker int) task {
	var s *Stage
	if worker == 0 {
		s = p.latestReady(true)
	}
	if s == nil {
		s = p.latestReady(false)
	}
	if s != nil {
		p.tasks[worker] = task{s, s.started, time.Since(p.began)}
		s.started++
		p.busy++
	}
	return p.tasks[worker]
}

func (p *pipeline) latestReady(onCaller bool) *Stage {
	for i := len(p.stages) - 1; i >= 0; i-- {
		if s := p.stages[i]; s.OnCaller == onCaller && s.Ready(s.started) {
			return s
		}
	}
	return nil
}
