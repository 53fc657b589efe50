package testenv

import (
	"context"
	"errors"
	"sync"
	"testing"
	"time"
)

// A probe is a context that ends at a certain call of Err, and keeps the longest
// CPU time between two calls.
type probe struct {
	context.Context
	endsAt int // 0 for never

	mu            sync.Mutex
	checks        int
	last, longest time.Duration
}

func (p *probe) Err() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := cpuTime()
	p.checks, p.last, p.longest = p.checks+1, now, max(p.longest, now-p.last)
	if p.endsAt > 0 && p.checks >= p.endsAt {
		return context.DeadlineExceeded
	}
	return nil
}

// Cancellable runs work to its end, which must ask the context at least minChecks
// times. It then has the context end at checks spread from the first to the last,
// and fails unless work returns the context's error each time.
func Cancellable(t testing.TB, minChecks int, work func(ctx context.Context) error) {
	t.Helper()
	whole := &probe{Context: context.Background()}
	if err := work(whole); err != nil || whole.checks < minChecks {
		t.Fatalf("the work ended with %v after %d checks; want nil after at least %d", err, whole.checks, minChecks)
	}
	const trials = 24
	for i := range trials + 1 {
		p := &probe{Context: context.Background(), endsAt: 1 + i*(whole.checks-1)/trials}
		err := work(p)
		// With several workers, the number of checks can vary.
		if p.checks >= p.endsAt && !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("the context ended at check %d of %d, and the work returned %v", p.endsAt, whole.checks, err)
		}
	}
}

// ReportLongestGap reports the most CPU time, on all threads, that work goes
// without asking its context. That bounds how long it runs on once that has ended.
func ReportLongestGap(b *testing.B, work func(ctx context.Context) error) {
	b.Helper()
	p := &probe{Context: context.Background()}
	for b.Loop() {
		p.last = cpuTime()
		if err := work(p); err != nil {
			b.Fatal(err)
		}
		_ = p.Err() // the gap after the last check counts too
	}
	b.ReportMetric(p.longest.Seconds()*1000, "ms/longest-gap")
}
