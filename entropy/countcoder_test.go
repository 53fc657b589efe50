package entropy

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestShannon(t *testing.T) {
	require.Equal(t, 1.75, Shannon([]int{4, 0, 2, 1, 1}))
	require.Zero(t, Shannon([]int{9}))
	require.Zero(t, NewHistogram([]byte{}).Entropy())
	require.Equal(t, Histogram{-2, []int{2, 0, 0, 1}}, NewHistogram([]int16{1, -2, -2}))
}

func FuzzCountCoder(f *testing.F) {
	r := testpic.Random(3)
	for _, seed := range [][]byte{nil, {7}, bytes.Repeat([]byte{255}, 999), append(make([]byte, 50000), 1), testpic.Bytes(r, 9000), testpic.Bytes(r, 9001)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var counts [256]int
		for _, b := range data {
			counts[b]++
		}
		c, err := NewCountCoder(&counts)
		require.NoError(t, err)
		coded, err := c.Encode(data)
		require.NoError(t, err)
		require.InDelta(t, Shannon(counts[:])*float64(len(data))/8+0.5, len(coded), 0.51)
		back, err := c.Decode(coded, len(data))
		require.NoError(t, err)
		require.True(t, bytes.Equal(data, back))
		if nonsense, err := c.Decode(data, 100); err == nil {
			require.Len(t, nonsense, 100)
		}
	})
}
