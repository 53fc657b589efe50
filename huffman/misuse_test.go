package huffman

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
)

func TestTooFewDifferencesAreNamed(t *testing.T) {
	s := &entropy.Scan{Lossless: true, Cols: 2, Rows: 2, Planes: []entropy.Plane{{Differences: make([]int16, 3, 4), Stride: 2, H: 1, V: 1}}}
	var d Decoder
	require.NoError(t, d.Begin(s, Standard(), 0))
	d.Start(make([]byte, 8))
	_, err := d.Decode(s, 0, 3)
	require.NoError(t, err)
	require.PanicsWithValue(t, "huffman: a plane's Differences are too few for the scan", func() { _, _ = d.Decode(s, 3, 4) })
}
