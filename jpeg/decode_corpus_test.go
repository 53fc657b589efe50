package jpeg_test

import (
	"bytes"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// wholeFiles returns the corpus files that decode without an error.
func wholeFiles(t *testing.T) (paths []string) {
	for _, pattern := range []string{"jpegsuite/*/*x8_*.jpg", "wild/*.jpg", "orientation/*.jpg", "quirks/whole/*.jpg"} {
		for _, path := range testenv.Corpus(t, pattern) {
			if !strings.Contains(path, "lossless") && filepath.Base(path) != "incomplete_image.jpg" {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// lenientDjpeg returns djpeg's picture, whatever it has to say about the file.
func lenientDjpeg(t *testing.T, file []byte, args ...string) *image.RGBA {
	out, _, _ := testenv.Try(t, file, "djpeg", args...)
	return testpic.ParsePNM(t, out)
}

func TestCorpusGivesDjpegsPixels(t *testing.T) {
	for _, path := range wholeFiles(t) {
		file := testenv.ReadFile(t, path)
		want := lenientDjpeg(t, testenv.ReadFile(t, strings.Replace(path, "_dnl.", "_grayscale.", 1)))
		got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true})
		require.NoError(t, err, path)
		assert.Equal(t, math.Inf(1), testpic.PSNR(want, got), path)
	}
}

func TestCorpusGivesTheTypesOfImageJPEG(t *testing.T) {
	for _, path := range wholeFiles(t) {
		file := testenv.ReadFile(t, path)
		got, err := jpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err, path)
		config, err := jpeg.DecodeConfig(bytes.NewReader(file))
		require.NoError(t, err, path)
		require.True(t, config == image.Config{ColorModel: got.ColorModel(), Width: got.Bounds().Dx(), Height: got.Bounds().Dy()}, path)
		if len(file) > 150<<10 {
			continue
		}
		if want, err := stdjpeg.Decode(bytes.NewReader(file)); err == nil && !want.Bounds().Empty() {
			require.IsType(t, want, got, path)
			assert.Greater(t, testpic.PSNR(want, got), 45.0, path)
		}
	}
}

func TestCorpusScalesAsDjpegDoes(t *testing.T) {
	for _, pattern := range []string{"quirks/whole/*.jpg", "jpegsuite/baseline/32x32x8_[yc]*.jpg", "wild/test*.jpg"} {
		for _, path := range testenv.Corpus(t, pattern) {
			file := testenv.ReadFile(t, path)
			for _, scale := range []int{2, 4, 8} {
				got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true, Scale: scale})
				require.NoError(t, err, path)
				assert.Greater(t, testpic.PSNR(lenientDjpeg(t, file, "-scale", "1/"+strconv.Itoa(scale)), got), 52.0, "%s 1/%d", path, scale)
			}
		}
	}
}

func TestCorpusDamagedFilesGiveWhatIsThere(t *testing.T) {
	for _, path := range append(testenv.Corpus(t, "quirks/damaged/*.jpg"), testenv.Corpus(t, "wild/incomplete_image.jpg")...) {
		file := testenv.ReadFile(t, path)
		got, err := decodeBothWays(t, file, jpeg.DecodeOptions{RGBA: true})
		require.ErrorIs(t, err, jpeg.ErrDataLost, path)
		if !strings.Contains(path, "restart") {
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, path)
		}
		want := lenientDjpeg(t, file)
		if bytes.Contains(file, []byte{0xFF, 0xC2, 0, 17}) {
			// Each smooths the blocks of an unfinished progressive picture in its own way.
			assert.Greater(t, testpic.PSNR(want, got), 32.0, path)
			continue
		}
		assert.Empty(t, differing(want, got.(*image.RGBA)), path)
	}
	_, err := jpeg.Decode(bytes.NewReader(testenv.ReadFile(t, testenv.Corpus(t, "quirks/over-limit/*.jpg")[0])))
	require.ErrorIs(t, err, jpeg.ErrLimit)
}

func TestCorpusOrientationsShowOneScene(t *testing.T) {
	var first image.Image
	for _, path := range testenv.Corpus(t, "orientation/*.jpg") {
		m, err := jpeg.DecodeWith(bytes.NewReader(testenv.ReadFile(t, path)), &jpeg.DecodeOptions{Orient: true, Scale: 4})
		require.NoError(t, err)
		if first == nil {
			first = m
		}
		// Each has its own number printed on it.
		require.Greater(t, testpic.PSNR(first, m), 20.0, path)
	}
}
