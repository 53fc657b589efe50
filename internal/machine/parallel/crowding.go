package parallel

import (
	"sync/atomic"
	"time"
)

// When another program wants a core, a helper loses its own for milliseconds in the middle
// of a task, or only takes turns with the caller. Helpers then cost more than they bring.
// After a call like that, calls that leave the choice to us do without them for a while.

// A backOff is a time without helpers.
type backOff struct {
	until time.Time
	// onlyBrief follows a brief call's loss. Waking the helpers may explain that, and a longer call makes up for it.
	onlyBrief bool
}

var latestBackOff atomic.Pointer[backOff]

// helpersPay is the one decision on whether to do without helpers.
func helpersPay(brief bool) bool {
	b := latestBackOff.Load()
	return b == nil || b.onlyBrief && !brief || time.Now().After(b.until)
}

func backOffFor(d time.Duration, onlyBrief bool) {
	if d > 0 {
		latestBackOff.Store(&backOff{time.Now().Add(d), onlyBrief})
	}
}

// backOffAfterStages judges a [Run] by the work that it has done: on the calling
// goroutine alone, and in all. Sharing work makes it about a third longer.
func backOffAfterStages(elapsed, serial, all time.Duration) time.Duration {
	const (
		shortestCall    = 2 * time.Millisecond // a shorter one is mostly the waking of helpers
		factor, longest = 16, 300 * time.Millisecond
	)
	if couldHaveGained := elapsed > shortestCall && serial < all/3; !couldHaveGained || all >= elapsed*4/3 {
		return 0
	}
	return min(factor*elapsed, longest)
}

// backOffAfterJobs judges an [OrderedBrief] by its quickest job. One worker's average job takes up to about half as long again.
func backOffAfterJobs(elapsed, quickest time.Duration, jobs int) time.Duration {
	const factor, longest = 40, 50 * time.Millisecond
	alone := quickest * time.Duration(jobs)
	if quickest == 0 || elapsed <= alone*3/2 {
		return 0
	}
	return min(factor*(elapsed-alone), longest)
}

// A workMeter adds up the time of a stage's tasks. One that has stalled counts as an average one.
type workMeter struct {
	sum   time.Duration
	tasks int
}

func (m *workMeter) add(task time.Duration) {
	const leastStall, stallFactor = 500 * time.Microsecond, 4 // times the mean
	if m.tasks > 0 {
		if mean := m.sum / time.Duration(m.tasks); task > max(leastStall, stallFactor*mean) {
			task = mean
		}
	}
	m.sum, m.tasks = m.sum+task, m.tasks+1
}
