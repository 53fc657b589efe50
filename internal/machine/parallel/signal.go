package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A signal lets goroutines wait for conditions on atomic variables.
type signal struct {
	sleepers atomic.Int32
	mutex    sync.Mutex
	changed  sync.Cond
}

// Waking a thread can take hundreds of microseconds, many times a job's length.
// A worker that slept too readily would keep its partner waiting until that one
// slept too, and so on for the whole picture.
const (
	spins    = 1 << 14 // some tens of microseconds
	patience = time.Millisecond
)

func spin(done func() bool) bool {
	for range spins {
		if done() {
			return true
		}
	}
	return false
}

// await returns once done does.
func (s *signal) await(done func() bool) {
	if spin(done) {
		return
	}
	for start := time.Now(); time.Since(start) < patience; {
		runtime.Gosched() // whoever has real work goes first
		if spin(done) {
			return
		}
	}
	s.sleep(done)
}

// sleep returns once done does, and uses no processor until then.
func (s *signal) sleep(done func() bool) {
	s.mutex.Lock()
	s.changed.L = &s.mutex
	s.sleepers.Add(1)
	for !done() {
		s.changed.Wait()
	}
	s.sleepers.Add(-1)
	s.mutex.Unlock()
}

// notify follows every change that a condition may depend on.
func (s *signal) notify() {
	if s.sleepers.Load() > 0 {
		s.mutex.Lock()
		s.changed.Broadcast()
		s.mutex.Unlock()
	}
}
