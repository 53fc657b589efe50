package parallel

import (
	"sync/atomic"
	"time"
)

// When another program wants a core, a worker loses its own for milliseconds in
// the middle of a task, and the others soon have to wait for it. Helpers then cost
// more than they bring. After a call like that, calls that leave the choice to us
// do without them for a while, and then try again.
const (
	leastStall   = 500 * time.Microsecond
	stallFactor  = 4  // times the mean of the stage's tasks
	aloneFactor  = 16 // times the call's length
	longestAlone = 300 * time.Millisecond
	shortestCall = 2 * time.Millisecond // a shorter one is mostly the waking of helpers
)

var (
	epoch        = time.Now()
	crowdedUntil atomic.Int64 // since epoch
)

func crowded() bool {
	until := crowdedUntil.Load()
	return until > 0 && time.Since(epoch) < time.Duration(until)
}

// A workMeter adds up the time of a stage's tasks. One that took far longer than its like counts as an average one.
type workMeter struct {
	sum   time.Duration
	tasks int
}

func (m *workMeter) add(task time.Duration) {
	if m.tasks > 0 {
		if mean := m.sum / time.Duration(m.tasks); task > max(leastStall, stallFactor*mean) {
			task = mean
		}
	}
	m.sum, m.tasks = m.sum+task, m.tasks+1
}

// backOff judges a call by the work that it has done: on the calling goroutine
// alone, and in all. Sharing work makes it about a third longer.
func backOff(elapsed, serial, all time.Duration) {
	couldHaveGained := elapsed > shortestCall && serial < all/3
	if couldHaveGained && all < elapsed*4/3 {
		crowdedUntil.Store(int64(time.Since(epoch) + min(aloneFactor*elapsed, longestAlone)))
	}
}
