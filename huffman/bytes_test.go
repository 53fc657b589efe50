package huffman

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func FuzzAnyBytes(f *testing.F) {
	r := testpic.Random(5)
	for _, seed := range [][]byte{nil, {7}, []byte("abracadabra"), append(make([]byte, 5000), 1), testpic.Bytes(r, 9000), testpic.Bytes(r, 9001)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var counts [256]int
		for _, b := range data {
			counts[b]++
		}
		table := Optimal(&counts)
		coded, bits, err := table.Encode(data)
		require.NoError(t, err)
		n := float64(len(data))
		require.InDelta(t, (entropy.Shannon(counts[:])+0.5)*n, bits, n/2)
		back, err := table.Decode(coded, len(data))
		require.NoError(t, err)
		require.True(t, bytes.Equal(data, back))
		_, err = table.Decode(coded, len(data)+1)
		require.Error(t, err, "padding is no code")
	})
}
