package main

import (
	"bytes"
	"image/jpeg"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheStandardLibraryDecodesTheGradient(t *testing.T) {
	file, err := encode()
	require.NoError(t, err)
	m, err := jpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	for y := range size {
		var got []byte
		for x := range size {
			r, g, b, a := m.At(x, y).RGBA()
			got = append(got, byte(r>>8), byte(g>>8), byte(b>>8), byte(a>>8))
		}
		require.InDeltaSlice(t, paint(y), got, 8)
	}
}
