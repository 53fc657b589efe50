package parallel

import "sync/atomic"

// Turns puts one part of the jobs of [Each] in order, while their other parts
// overlap. Every job must take its turn. The zero value starts at job 0.
//
// Pass it to Each, so that nobody waits for the turn of a job that panicked.
type Turns struct {
	_ [64]byte // waiting workers poll next, so it shares a cache line with nothing else
	signal
	next      atomic.Int64
	cancelled atomic.Bool
	_         [64]byte
}

// Take runs do once all earlier jobs have had their turn.
func (t *Turns) Take(job int, do func()) {
	t.await(func() bool { return t.next.Load() == int64(job) || t.cancelled.Load() })
	if t.cancelled.Load() {
		panic(cancellation{})
	}
	do()
	t.next.Add(1)
	t.notify()
}

// A cancellation is the panic that unwinds a job whose turn will never come.
// It does not leave Each.
type cancellation struct{}

func (t *Turns) cancel() {
	t.cancelled.Store(true)
	t.notify()
}
