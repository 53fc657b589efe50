package parallel

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// A team is the goroutines that help one call.
type team struct {
	signal
	running  atomic.Int32
	stopped  atomic.Bool
	exited   sync.WaitGroup
	finished bool                        // the caller has done its part
	failure  atomic.Pointer[helperPanic] // the first
}

// A helperPanic is what the calling goroutine panics with on a helper's behalf.
type helperPanic struct {
	value any // nil for runtime.Goexit
	stack []byte
}

func (p *helperPanic) Error() string {
	return fmt.Sprintf("%v\n\nin a worker of the codec, %s", p.value, p.stack)
}

// Unwrap returns the panic's value, if that is an error.
func (p *helperPanic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// start runs work(1) to work(n), each on a new goroutine.
func (t *team) start(n int, work func(worker int)) {
	t.running.Add(int32(n))
	for worker := 1; worker <= n; worker++ {
		t.exited.Go(func() { t.run(work, worker) })
	}
	// The scheduler holds the newest goroutine back for this thread, and lets
	// others take it only after a sleep. Give it one that does not matter.
	t.exited.Go(func() {})
}

// run is the life of one helper.
func (t *team) run(work func(worker int), worker int) {
	returned := false
	defer func() {
		value := recover()
		if !returned {
			t.failure.CompareAndSwap(nil, &helperPanic{value, stack()})
			t.cancel()
		}
		t.running.Add(-1)
		t.notify()
	}()
	work(worker)
	returned = true
}

// cancel tells every worker to leave the jobs that remain.
func (t *team) cancel() {
	t.stopped.Store(true)
	t.notify()
}

// join waits until the helpers have returned, and then fails as the first of
// them did, if any. It must be deferred. The caller's own panic passes through.
func (t *team) join() {
	asleep := t.sleepers.Load() > 0
	if !t.finished {
		t.cancel()
	}
	if !asleep { // waking takes too long to spin for
		t.await(func() bool { return t.running.Load() == 0 })
	}
	t.exited.Wait()

	failure := t.failure.Load()
	if failure == nil {
		return
	}
	if failure.value == nil {
		runtime.Goexit()
	}
	panic(failure)
}

// stack is debug.Stack. Importing runtime/debug would make package jpeg register
// itself after image/jpeg, and so lose image.Decode to it.
func stack() []byte {
	buffer := make([]byte, 64<<10)
	return buffer[:runtime.Stack(buffer, false)]
}
