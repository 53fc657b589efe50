// Package parallel spreads the codec's work over goroutines. The calling
// goroutine always takes part, and none outlives the call that started it.
//
// A panic on any worker ends the work, and continues on the calling goroutine
// once the others have stopped. So does [runtime.Goexit].
package parallel

import (
	"runtime"
	"sync/atomic"
)

// busy counts the goroutines that are working in the codec.
var busy atomic.Int32

// maxWorkers bounds scratch memory, whatever a caller asks for.
const maxWorkers = 64

// Acquire returns the number of workers for one call, to be given back with
// Release. If requested is 0, it takes as many as the work is worth and the
// other calls leave idle, so that a loaded server pays nothing for threads.
func Acquire(requested, worth int) int { return acquire(requested, worth, false) }

// AcquireBrief is Acquire for a call that takes a few milliseconds at most.
func AcquireBrief(requested, worth int) int { return acquire(requested, worth, true) }

func acquire(requested, worth int, brief bool) int {
	n := requested
	if n == 0 && worth > 1 && helpersPay(brief) {
		n = min(worth, runtime.GOMAXPROCS(0)-int(busy.Load()))
	}
	n = min(max(n, 1), maxWorkers)
	busy.Add(int32(n))
	return n
}

// Release gives back what Acquire returned.
func Release(n int) { busy.Add(int32(-n)) }
