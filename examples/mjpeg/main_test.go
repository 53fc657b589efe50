package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEachFrameIsAFullRangeJPEG(t *testing.T) {
	var stream bytes.Buffer
	_, err := record(&stream, image.Rect(0, 0, 240, 36), 3)
	require.NoError(t, err)
	files := bytes.SplitAfter(stream.Bytes(), []byte{0xFF, 0xD9})
	require.Len(t, files, 3+1)
	for n, file := range files[:3] {
		m, err := jpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		require.InDelta(t, float64(180+4*n)*255/219, m.(*image.YCbCr).Y[180], 2)
	}
}

func TestTheStreamPlaysBack(t *testing.T) {
	var stream bytes.Buffer
	_, err := record(&stream, image.Rect(0, 0, 240, 36), 3)
	require.NoError(t, err)
	var levels []byte
	require.NoError(t, play(&stream, func(m image.Image) { levels = append(levels, m.(*image.YCbCr).Y[180]) }))
	require.InDeltaSlice(t, []byte{180 * 255 / 219, 184 * 255 / 219, 188 * 255 / 219}, levels, 2)
}
