package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/quant"
)

var tunes = []jpeg.Tune{jpeg.TunePSNR, jpeg.TunePerceptual}

func score(t testing.TB, m image.Image, file []byte) float64 {
	s, err := metrics.SSIMULACRA2(m, decodeRGBA(t, file))
	require.NoError(t, err)
	return s
}

// lettering returns strokes two pixels wide on white.
func lettering(ink color.RGBA) *image.RGBA {
	return testpic.Paint(160, 128, func(x, y int) color.RGBA {
		if y%14 < 9 && ((x+y/14*3)%7 < 2 || y%14%4 == 0 && x%11 < 6) {
			return ink
		}
		return color.RGBA{255, 255, 255, 255}
	})
}

func TestTunedFilesAreOrdinaryAndTheSameEverywhere(t *testing.T) {
	for seed := range 60 {
		s := settings.Example(seed)
		o := withCoder(s.options, coders[seed%3])
		o.Tune, o.Gray, o.Workers = tunes[seed%2], o.Gray && seed%4 < 2, 1
		var want []byte
		testenv.Portable(func() { want = encode(t, s.picture, o) })
		o.Workers = 3
		sameBytes(t, want, encode(t, s.picture, o), seed)
		sameBytes(t, want, encode(t, foreign{s.picture, new(int)}, o), seed)
		require.Equal(t, s.picture.Rect, stdDecode(t, want).Bounds())
		require.NoError(t, coefficientsOf(t, want).Validate())
	}
}

func TestTuningKeepsToTheOptions(t *testing.T) {
	m, table := testpic.Scene(70, 50), quant.Linear(3)
	for _, tune := range tunes {
		for _, s := range allSubsamplings {
			o := &jpeg.Options{Subsampling: s, LumaTable: &table}
			want := coefficientsOf(t, encode(t, m, o))
			o.Tune = tune
			file := encode(t, m, o)
			for i, c := range coefficientsOf(t, file).Components {
				require.True(t, c.H == want.Components[i].H && c.V == want.Components[i].V && c.Table == table)
			}
			require.Greater(t, testpic.PSNR(m, stdDecode(t, file)), 32.0)
			require.Contains(t, string(file), "\xFF\xC0\x00\x11")
		}
		for _, m := range everyType(image.Rect(-3, 5, 40, 30)) {
			require.Greater(t, testpic.PSNR(m, stdDecode(t, encode(t, m, &jpeg.Options{Tune: tune, Quality: 98, Subsampling: jpeg.Subsample444}))), 36.0, "%T", m)
		}
		_, err := jpeg.NewWriter(io.Discard, 8, 8, &jpeg.Options{Tune: tune})
		require.ErrorIs(t, err, jpeg.ErrOptions)
	}
}

func TestTuningText(t *testing.T) {
	for _, tune := range tunes {
		o := &jpeg.Options{Tune: tune}
		require.Equal(t, 1, coefficientsOf(t, encode(t, lettering(color.RGBA{220, 0, 0, 255}), o)).Components[0].H, "red text wants 4:4:4")
		black := lettering(color.RGBA{A: 255})
		require.Equal(t, 2, coefficientsOf(t, encode(t, black, o)).Components[0].H)
		plain := encode(t, black, &jpeg.Options{Optimize: true})
		o.MaxBytes = len(plain)
		require.Greater(t, testpic.PSNR(black, decodeRGBA(t, encode(t, black, o))), testpic.PSNR(black, decodeRGBA(t, plain))+3)

		for _, quality := range []int{5, 40, 75} {
			page := testpic.Paint(32, 32, func(x, _ int) color.RGBA { return color.RGBA{-uint8(x / 16), -uint8(x / 16), -uint8(x / 16), 255} })
			require.Equal(t, page, decodeRGBA(t, encode(t, page, &jpeg.Options{Tune: tune, Quality: quality})), "pure white and black stay pure")
		}
	}
}

func TestTunedSizeGrowsWithQuality(t *testing.T) {
	testenv.Slow(t)
	m := sample.Picture()
	for _, tune := range tunes {
		previous := 0
		for quality := 1; quality <= 100; quality++ {
			size := len(encode(t, m, &jpeg.Options{Tune: tune, Quality: quality, Progressive: true}))
			require.Greater(t, size, previous, "%v at %d", tune, quality)
			previous = size
		}
	}
}

func TestOnKodakTuningKeepsTheScoreAndShrinksTheFile(t *testing.T) {
	paths, qualities := testenv.Corpus(t, "kodak/*.png"), []int{30, 75, 92}
	var gains, sizes [3]float64
	for _, path := range paths {
		m := testpic.ReadPNG(t, path)
		for i, quality := range qualities {
			plain, tuned := encode(t, m, &jpeg.Options{Quality: quality}), encode(t, m, &jpeg.Options{Quality: quality, Tune: jpeg.TunePerceptual, Progressive: true})
			gains[i] += (score(t, m, tuned) - score(t, m, plain)) / float64(len(paths))
			sizes[i] += float64(len(tuned)) / float64(len(plain)) / float64(len(paths))
			assert.Less(t, len(tuned), len(plain), "%s at %d", path, quality)
		}
	}
	for i, quality := range qualities {
		t.Logf("quality %d: score %+.2f, size %.3f", quality, gains[i], sizes[i])
		assert.Less(t, math.Abs(gains[i]), 3.0)
		assert.Less(t, sizes[i], 0.88)
	}
}

func TestByteBudget(t *testing.T) {
	testenv.Slow(t)
	m := sample.Picture()
	for _, o := range []jpeg.Options{{}, {Tune: jpeg.TunePerceptual, Progressive: true}, {Tune: jpeg.TunePSNR}, {Arithmetic: true}} {
		o.Metadata = &jpeg.Metadata{ICC: make([]byte, 1000)}
		for _, o.MaxBytes = range []int{5000, 9000, 23456, 52000} {
			require.InDelta(t, 0.985, float64(len(encode(t, m, &o)))/float64(o.MaxBytes), 0.015, "%+v", o)
		}
		o.MaxBytes, o.Quality = 1<<30, 60
		capped := encode(t, m, &o)
		o.MaxBytes, o.Optimize = 0, true
		sameBytes(t, encode(t, m, &o), capped, o)

		var file bytes.Buffer
		o.MaxBytes = 1200
		err := jpeg.Encode(&file, m, &o)
		require.ErrorIs(t, err, jpeg.ErrLimit)
		require.ErrorContains(t, err, "nothing fits into 1200 bytes")
		require.Zero(t, file.Len())
	}
}

func TestPreparedGivesTheBytesOfEncode(t *testing.T) {
	m := testpic.Scene(70, 41)
	for _, tune := range append(tunes, jpeg.TuneNone) {
		o := &jpeg.Options{Tune: tune, Optimize: true}
		p, err := jpeg.Prepare(m, o)
		require.NoError(t, err)
		for _, o.Quality = range []int{99, 1, 100, 37} {
			var file bytes.Buffer
			require.NoError(t, p.Encode(&file, float64(o.Quality)))
			sameBytes(t, encode(t, m, o), file.Bytes(), o)
		}
		require.ErrorIs(t, p.Encode(io.Discard, math.NaN()), jpeg.ErrOptions)
	}
}

func TestOnKodakTheScanSearchSavesMore(t *testing.T) {
	var plain, fixed, searched int
	for _, path := range testenv.Corpus(t, "kodak/*.png") {
		file := encode(t, testpic.ReadPNG(t, path), nil)
		c := coefficientsOf(t, file)
		plain, fixed = plain+len(file), fixed+len(recode(t, c, &jpeg.Options{Progressive: true}))
		searched += len(recode(t, c, &jpeg.Options{Progressive: true, Tune: jpeg.TunePSNR}))
	}
	t.Logf("the search saves %.2f%%", 100-100*float64(searched)/float64(plain))
	require.Less(t, searched, fixed)
	require.LessOrEqual(t, float64(searched), (1-0.047)*float64(plain), "mozjpeg saves 4.7%")
}
