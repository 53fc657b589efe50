package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
)

func decodeYCbCr(t testing.TB, file []byte) image.Image {
	m, err := jpeg.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	return m
}

// routes are the ways from one save to the next.
var routes = map[string]func(t testing.TB, file []byte) image.Image{
	"RGBA":  func(t testing.TB, file []byte) image.Image { return decodeRGBA(t, file) },
	"YCbCr": decodeYCbCr,
	"RGBA with repeated chroma": func(t testing.TB, file []byte) image.Image {
		src, err := raster.New(decodeYCbCr(t, file), color.RGBA{})
		require.NoError(t, err)
		return src.Copy() // image/draw rounds with a bias, which adds up in any encoder
	},
}

// assertLosesLikePlain compares the mean losses from the first save to the tenth.
func assertLosesLikePlain(t *testing.T, pictures []*image.RGBA, o jpeg.Options) {
	t.Helper()
	for route, open := range routes {
		var points, decibels [3]float64
		for _, o.Tune = range []jpeg.Tune{jpeg.TuneNone, jpeg.TunePSNR, jpeg.TunePerceptual} {
			for _, m := range pictures {
				first := encode(t, m, &o)
				last := first
				for range 9 {
					last = encode(t, open(t, last), &o)
				}
				points[o.Tune] += (score(t, m, first) - score(t, m, last)) / float64(len(pictures))
				decibels[o.Tune] += (testpic.PSNR(m, decodeRGBA(t, first)) - testpic.PSNR(m, decodeRGBA(t, last))) / float64(len(pictures))
			}
			assert.Less(t, points[o.Tune], points[jpeg.TuneNone]+5, "%v, %v, %s", o.Tune, o.Subsampling, route)
			assert.Less(t, decibels[o.Tune], decibels[jpeg.TuneNone]+0.7, "%v, %v, %s", o.Tune, o.Subsampling, route)
		}
		t.Logf("%v, %s: plain, psnr and perceptual lose %.1f points and %.2f dB", o.Subsampling, route, points, decibels)
	}
}

func TestTunedFilesSurviveTenSaves(t *testing.T) {
	testenv.Slow(t)
	photo := testpic.RGBA(sample.Picture())
	for _, s := range []jpeg.Subsampling{jpeg.SubsampleAuto, jpeg.Subsample444, jpeg.Subsample422, jpeg.Subsample440} {
		assertLosesLikePlain(t, []*image.RGBA{photo}, jpeg.Options{Quality: 85, Subsampling: s})
	}
	for _, ink := range []color.RGBA{{A: 255}, {220, 0, 0, 255}} {
		assertLosesLikePlain(t, []*image.RGBA{lettering(ink)}, jpeg.Options{Quality: 85})
	}
}

func TestOnKodakTunedFilesSurviveTenSaves(t *testing.T) {
	var pictures []*image.RGBA
	for _, path := range testenv.Corpus(t, "kodak/kodim?3.png") {
		pictures = append(pictures, testpic.ReadPNG(t, path))
	}
	assertLosesLikePlain(t, pictures, jpeg.Options{Quality: 85})
}

func TestTuningKeepsTheSamplesOfYCbCr(t *testing.T) {
	for _, s := range allSubsamplings {
		o := &jpeg.Options{Quality: 100, Subsampling: s}
		in := decodeYCbCr(t, encode(t, lettering(color.RGBA{220, 0, 0, 255}), o))
		for _, o.Tune = range tunes {
			assert.Greater(t, testpic.PSNR(in, decodeYCbCr(t, encode(t, in, o))), 44.0, "%v, %v", o.Tune, s)
		}
	}
}

func TestATunedSecondSaveIsTheSameEverywhere(t *testing.T) {
	for i, s := range allSubsamplings {
		first := encode(t, testpic.Scene(301, 267), &jpeg.Options{Quality: 95, Subsampling: s})
		for route, open := range routes {
			m, o := open(t, first), &jpeg.Options{Tune: tunes[i%2], Subsampling: s, Workers: 1}
			var want []byte
			testenv.Portable(func() { want = encode(t, m, o) })
			o.Workers = 3
			sameBytes(t, want, encode(t, m, o), s, route)
		}
	}
}

func TestTuningGivesNoMoreChromaThanThereIs(t *testing.T) {
	in := decodeYCbCr(t, encode(t, lettering(color.RGBA{220, 0, 0, 255}), nil))
	for _, tune := range tunes {
		assert.Equal(t, 2, coefficientsOf(t, encode(t, in, &jpeg.Options{Tune: tune})).Components[0].H, tune)
	}
}
