package pages

import (
	"bytes"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMakeGivesZerosFromMemoryThatWasUsed(t *testing.T) {
	for _, n := range []int{hugePage - 1, hugePage, mostClearedHere, mostClearedHere + 1} {
		for range 4 {
			b := Make[byte](n)
			require.Equal(t, n, bytes.Count(b, []byte{0}))
			for i := range b {
				b[i] = 0xFF
			}
			runtime.GC()
		}
	}
}
