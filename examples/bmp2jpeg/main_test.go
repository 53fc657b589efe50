package main

import (
	"bytes"
	"image/jpeg"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"
)

const samplePath = "../../testdata/sample.bmp"

func open(t *testing.T, path string) *bytes.Reader {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return bytes.NewReader(data)
}

func TestResultLooksLikeTheSample(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.jpg")
	require.NoError(t, convert(samplePath, out))
	want, err := bmp.Decode(open(t, samplePath))
	require.NoError(t, err)
	got, err := jpeg.Decode(open(t, out))
	require.NoError(t, err)
	require.Equal(t, want.Bounds(), got.Bounds())

	size, squares := want.Bounds().Size(), 0.0
	for y := range size.Y {
		for x := range size.X {
			r0, g0, b0, _ := want.At(x, y).RGBA()
			r1, g1, b1, _ := got.At(x, y).RGBA()
			for _, pair := range [][2]uint32{{r0, r1}, {g0, g1}, {b0, b1}} {
				d := (float64(pair[0]) - float64(pair[1])) / 0xffff
				squares += d * d
			}
		}
	}
	assert.Greater(t, -10*math.Log10(squares/float64(3*size.X*size.Y)), 30.0, "PSNR")
}

func TestOtherInputWritesNothing(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.jpg")
	assert.ErrorContains(t, convert("main.go", out), "main.go as a BMP")
	assert.NoFileExists(t, out)
}
