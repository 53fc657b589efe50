package parallel

import (
	"slices"
	"sync/atomic"
	"time"
)

// Each runs do for the jobs 0 to jobs-1, which are handed out in order. No two
// calls at a time have the same worker number, which is below workers.
func Each(workers, jobs int, do func(worker, job int)) {
	workers = min(workers, jobs)
	if workers <= 1 {
		for job := range jobs {
			do(0, job)
		}
		return
	}
	t := new(team)
	var next atomic.Int64
	work := func(worker int) {
		for !t.stopped.Load() {
			job := int(next.Add(1) - 1)
			if job >= jobs {
				return
			}
			do(worker, job)
		}
	}
	t.start(workers-1, work)
	defer t.join()
	work(0)
	t.finished = true
}

// Slots returns how many results Ordered holds at a time.
func Slots(workers int) int {
	if workers <= 1 {
		return 1
	}
	return 4 * workers
}

// Ordered runs produce as Each does, and passes the results to consume in
// order, on the calling goroutine. A job's result lives in its slot, which is
// below Slots(workers). The first error ends the work.
func Ordered(workers, jobs int, produce func(worker, job, slot int), consume func(slot int) error) error {
	workers = min(workers, jobs)
	if workers <= 1 {
		for job := range jobs {
			produce(0, job, 0)
			if err := consume(0); err != nil {
				return err
			}
		}
		return nil
	}
	q := &queue{jobs: int64(jobs), produce: produce, ready: make([]atomic.Bool, Slots(workers))}
	q.start(workers-1, q.help)
	defer q.join()
	start, blocked := time.Now(), time.Duration(0)
	for job := range jobs {
		slot := job % len(q.ready)
		for !q.ready[slot].Load() {
			if q.stopped.Load() {
				return nil // a helper has failed, and join does not return
			}
			if !q.work(0) {
				q.await(func() bool { return q.ready[slot].Load() || q.stopped.Load() })
			}
		}
		before := time.Since(start)
		if err := consume(slot); err != nil {
			return err
		}
		now := time.Since(start)
		if now-before > patience {
			blocked += now - before
		}
		q.ready[slot].Store(false)
		q.consumed.Add(1)
		// Behind a slow writer, helpers would save less time than waking them costs.
		q.pause(blocked > now*3/4)
	}
	return nil
}

// OrderedBrief is Ordered for workers from [AcquireBrief], and jobs of one size but for the last. It finds out whether the helpers were a loss.
func OrderedBrief(workers, jobs int, produce func(worker, job, slot int), consume func(slot int) error) error {
	if workers <= 1 || jobs <= 1 {
		return Ordered(workers, jobs, produce, consume)
	}
	start, took := time.Now(), make([]time.Duration, jobs)
	err := Ordered(workers, jobs, func(worker, job, slot int) {
		before := time.Since(start)
		produce(worker, job, slot)
		took[job] = time.Since(start) - before
	}, consume)
	backOffFor(backOffAfterJobs(time.Since(start), slices.Min(took[:jobs-1]), jobs), true)
	return err
}

type queue struct {
	team
	jobs           int64
	produce        func(worker, job, slot int)
	ready          []atomic.Bool
	next, consumed atomic.Int64
	paused         atomic.Bool // the caller works alone
}

// pause lets the helpers sleep, or wakes those that do.
func (q *queue) pause(paused bool) {
	if q.paused.Load() != paused {
		q.paused.Store(paused)
	}
	if !paused {
		q.notify()
	}
}

func (q *queue) hasSlot(job int64) bool { return job-q.consumed.Load() < int64(len(q.ready)) }

// work does the next job, unless there is none or its slot is still in use.
func (q *queue) work(worker int) bool {
	for job := q.next.Load(); job < q.jobs && q.hasSlot(job); job = q.next.Load() {
		if q.next.CompareAndSwap(job, job+1) {
			slot := int(job) % len(q.ready)
			q.produce(worker, int(job), slot)
			q.ready[slot].Store(true)
			q.notify()
			return true
		}
	}
	return false
}

// help works while there are free slots. It sleeps after only a short spin:
// the caller may be blocked in a writer, and never waits for a sleeping helper,
// since it takes the next job itself.
func (q *queue) help(worker int) {
	wanted := func() bool {
		if q.stopped.Load() {
			return true
		}
		return !q.paused.Load() && q.hasSlot(q.next.Load())
	}
	for !q.stopped.Load() && q.next.Load() < q.jobs {
		if q.work(worker) {
			continue
		}
		if !spin(wanted) {
			q.sleep(wanted)
		}
	}
}
