//go:build !race

package pages

import (
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// Under the race detector, a sync.Pool drops items on purpose.
func TestALargeArrayIsFoundFromAnotherProcessor(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for range 8 {
		array := Get[byte](leastShared)
		var found atomic.Pointer[byte]
		Put(array)
		go func() { found.Store(&Get[byte](leastShared)[0]) }()
		for found.Load() == nil {
			continue // spinning keeps this processor taken
		}
		require.Same(t, &array[0], found.Load())
	}
}
