package testenv

import "testing"

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

var sink []byte

func TestBoundedCountsAllocations(t *testing.T) {
	for size, wantFailure := range map[int]bool{1 << 10: false, 4 << 20: true} {
		r := &recorder{TB: t}
		Bounded(r, 1<<20, func() { sink = make([]byte, size) })
		if r.failed != wantFailure {
			t.Errorf("%d bytes: failed is %v", len(sink), r.failed)
		}
	}
}
