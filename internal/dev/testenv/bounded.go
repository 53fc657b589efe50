package testenv

import (
	"runtime"
	"testing"
	"time"
)

// maxCPUTime is for work that takes milliseconds. It catches a loop that has
// run away, and leaves room for the race detector.
const maxCPUTime = 5 * time.Second

// Bounded runs work on one input. The test fails if that allocates more than
// maxBytes in all, garbage included, or takes seconds of CPU time. Both are
// counted for the whole process, so the test must not be parallel.
func Bounded(t testing.TB, maxBytes int64, work func()) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := cpuTime()
	work()
	spent := cpuTime() - start
	runtime.ReadMemStats(&after)

	if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > maxBytes {
		t.Errorf("allocated %d bytes, over the limit of %d", allocated, maxBytes)
	}
	limit := maxCPUTime
	if testing.Short() {
		limit *= 10 // for emulators
	}
	if spent > limit {
		t.Errorf("took %v of CPU time, over the limit of %v", spent, limit)
	}
}
