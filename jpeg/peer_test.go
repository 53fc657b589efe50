package jpeg_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// codedData returns what follows a file's first SOS marker.
func codedData(t *testing.T, file []byte) []byte {
	_, data, found := bytes.Cut(file, []byte{0xFF, 0xDA, 0})
	require.True(t, found)
	return data
}

func TestUnsubsampledScansAreLibjpegsToTheBit(t *testing.T) {
	m := testpic.Scene(203, 171)
	for _, quality := range []int{3, 50, 88, 100} {
		full := encode(t, m, &jpeg.Options{Quality: quality, Subsampling: jpeg.Subsample444, RestartInterval: 5})
		sameBytes(t, codedData(t, cjpeg(t, m, quality, "-sample", "1x1", "-restart", "5B")), codedData(t, full), quality)
		gray := encode(t, m, &jpeg.Options{Quality: quality, Gray: true})
		sameBytes(t, codedData(t, cjpeg(t, m, quality, "-grayscale")), codedData(t, gray), quality)
	}
}

func TestSizeAndPSNRAreLevelWithCjpeg(t *testing.T) {
	paths := testenv.Corpus(t, "kodak/*.png")
	type setting struct {
		quality  int
		sampling jpeg.Subsampling
	}
	settings := []setting{
		{5, jpeg.Subsample420}, {50, jpeg.Subsample420}, {90, jpeg.Subsample420}, {98, jpeg.Subsample420}, {100, jpeg.Subsample420},
		{100, jpeg.Subsample422}, {100, jpeg.Subsample440}, {100, jpeg.Subsample411},
	}
	sizes, gains := make([]float64, len(settings)), make([]float64, len(settings))
	for _, path := range paths {
		m := testpic.ReadPNG(t, path)
		for i, s := range settings {
			ours := encode(t, m, &jpeg.Options{Quality: s.quality, Subsampling: s.sampling})
			theirs := cjpeg(t, m, s.quality, "-sample", sampleFlag[s.sampling])
			size, gain := float64(len(ours))/float64(len(theirs)), testpic.PSNR(m, djpeg(t, ours))-testpic.PSNR(m, djpeg(t, theirs))
			require.Less(t, size, 1.02, "%s %v", path, s)
			require.Greater(t, gain, -0.15, "%s %v", path, s)
			sizes[i] += size / float64(len(paths))
			gains[i] += gain / float64(len(paths))
		}
	}
	for i, s := range settings {
		t.Logf("%v: size %+.2f%%, PSNR %+.3f dB", s, 100*(sizes[i]-1), gains[i])
		assert.Less(t, math.Abs(sizes[i]-1), 0.005, s)
		assert.Greater(t, gains[i], -0.03, s)
	}
}

func TestPeersReadEveryOptionOnPhotographs(t *testing.T) {
	paths, grid := testenv.Corpus(t, "tuning/*.png"), optionGrid()
	for i, path := range paths {
		m := testpic.ReadPNG(t, path)
		for j := i; j < len(grid); j += len(paths) {
			file := encode(t, m, &grid[j])
			got := djpeg(t, file, "-nosmooth")
			require.Greater(t, testpic.PSNR(expected(m, &grid[j]), got), 22.0, "%s %+v", path, grid[j])
			require.Greater(t, testpic.PSNR(got, stdDecode(t, file)), 48.0, "%s %+v", path, grid[j])
		}
	}
}
