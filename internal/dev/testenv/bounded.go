package testenv

import (
	"runtime"
	"testing"
	"time"
)

// maxCPUTime is for work that takes milliseconds. It catches a loop that has run away.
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

	if raceDetector {
		maxBytes *= 2 // it makes pools drop buffers at random; the other builds hold the real limit
	}
	if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > maxBytes {
		t.Errorf("allocated %d bytes, over the limit of %d", allocated, maxBytes)
	}
	limit := maxCPUTime
	if testing.Short() || raceDetector {
		limit *= 10 // emulators and the race detector are that much slower
	}
	if spent > limit {
		t.Errorf("took %v of CPU time, over the limit of %v", spent, limit)
	}
}
