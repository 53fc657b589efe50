package parallel

import "sync/atomic"

// Turns puts one part of the jobs of [Each] in order, while their other parts
// overlap. Every job must take its turn. The zero value starts at job 0.
type Turns struct {
	_ [64]byte // waiting workers poll next, so it shares a cache line with nothing else
	signal
	next atomic.Int64
	_    [64]byte
}

// Take runs do once all earlier jobs have had their turn.
func (t *Turns) Take(job int, do func()) {
	t.await(func() bool { return t.next.Load() == int64(job) })
	do()
	t.next.Add(1)
	t.notify()
}
