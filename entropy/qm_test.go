package entropy

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlySoManyFinalZerosAreDropped(t *testing.T) {
	// A pattern takes 2^18 decisions for each of these bytes, so they are put in its place.
	ending := func(zeros int) int {
		var e qmEncoder
		e.begin(nil)
		e.out = append([]byte{1}, make([]byte, zeros)...)
		return len(e.end())
	}
	require.Equal(t, 1, ending(100))
	require.InDelta(t, 2000-256, ending(2000), 3)
}
