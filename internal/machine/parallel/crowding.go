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
	leastStall   = 1500 * time.Microsecond
	stallFactor  = 6 // times the mean of the stage's tasks
	aloneFactor  = 8 // times the call's length
	longestAlone = 200 * time.Millisecond
)

var (
	epoch        = time.Now()
	crowdedUntil atomic.Int64 // since epoch
)

func crowded() bool {
	until := crowdedUntil.Load()
	return until > 0 && time.Since(epoch) < time.Duration(until)
}

// A stallMeter adds up the time of tasks that took far longer than their like.
type stallMeter struct {
	all     time.Duration
	tasks   int
	stalled time.Duration
}

func (m *stallMeter) add(task time.Duration) {
	if m.tasks > 0 && task > leastStall && task > stallFactor*m.all/time.Duration(m.tasks) {
		m.stalled += task
		return
	}
	m.all, m.tasks = m.all+task, m.tasks+1
}

// backOff judges a call by how much of it was stalled.
func backOff(elapsed, stalled time.Duration) {
	if stalled > elapsed/3 {
		crowdedUntil.Store(int64(time.Since(epoch) + min(aloneFactor*elapsed, longestAlone)))
	}
}
