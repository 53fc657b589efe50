package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

var allCoders = append(coders[:len(coders):len(coders)], jpeg.Options{Arithmetic: true}, jpeg.Options{Arithmetic: true, Progressive: true})

func coefficientsOf(t testing.TB, file []byte) *jpeg.Coefficients {
	t.Helper()
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(file), nil)
	require.NoError(t, err)
	return c
}

func recode(t testing.TB, c *jpeg.Coefficients, o *jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.EncodeCoefficients(&file, c, o))
	return file.Bytes()
}

// settings draws a picture and options. Sizes favour widths of 1 to 8 modulo 16,
// where a luma block overhangs, and intervals often divide the MCU count.
var settings = rapid.Custom(func(t *rapid.T) (s struct {
	picture *image.RGBA
	options jpeg.Options
}) {
	side := func(name string) int {
		return 16*rapid.IntRange(0, 5).Draw(t, name) + rapid.OneOf(rapid.IntRange(1, 8), rapid.IntRange(1, 16)).Draw(t, name)
	}
	width, height := side("width"), side("height")
	s.picture = rapid.SampledFrom([]func(int, int) *image.RGBA{testpic.Scene, testpic.Noise}).Draw(t, "content")(width, height)
	s.options.Quality = rapid.IntRange(1, 100).Draw(t, "quality")
	s.options.Subsampling = jpeg.Subsampling(rapid.IntRange(0, 5).Draw(t, "subsampling"))
	s.options.Gray = s.options.Subsampling == jpeg.SubsampleAuto
	s.options.RestartInterval = rapid.SampledFrom([]int{0, 0, 1, 2, 7, (width + 15) / 16, (width + 7) / 8}).Draw(t, "interval")
	return s
})

func withCoder(o, coder jpeg.Options) *jpeg.Options {
	o.Optimize, o.Progressive, o.Arithmetic = coder.Optimize, coder.Progressive, coder.Arithmetic
	return &o
}

func TestAllCodersGiveTheSameCoefficients(t *testing.T) {
	for seed := range 200 {
		s := settings.Example(seed)
		baseline := encode(t, s.picture, &s.options)
		want, pixels := coefficientsOf(t, baseline), testpic.RGBA(stdDecode(t, baseline))
		for _, coder := range allCoders {
			file := encode(t, s.picture, withCoder(s.options, coder))
			require.True(t, reflect.DeepEqual(want, coefficientsOf(t, file)), "seed %d, %+v", seed, coder)
			sameBytes(t, file, recode(t, want, withCoder(jpeg.Options{RestartInterval: s.options.RestartInterval}, coder)), seed)
			if !coder.Arithmetic {
				sameBytes(t, pixels.Pix, testpic.RGBA(stdDecode(t, file)).Pix, seed, coder)
			}
		}
	}
}

func TestAllCodersGiveDjpegTheSamePixels(t *testing.T) {
	for seed := range 80 {
		s := settings.Example(seed)
		want := decodeRGBA(t, encode(t, s.picture, &s.options))
		for _, coder := range allCoders {
			sameBytes(t, want.Pix, djpeg(t, encode(t, s.picture, withCoder(s.options, coder))).Pix, seed, coder)
		}
	}
}

// Both pictures have 33280 blocks. In the second, each has a correction bit within the run.
func TestEOBRunsBeyond32767(t *testing.T) {
	for _, contrast := range []uint8{0, 60} {
		m := testpic.Paint(2048, 1040, func(x, _ int) color.RGBA { return color.RGBA{G: 90 + uint8(x/4%2)*contrast, A: 255} })
		want := coefficientsOf(t, encode(t, m, &jpeg.Options{Gray: true, Quality: 10}))
		file := recode(t, want, &jpeg.Options{Progressive: true})
		require.True(t, reflect.DeepEqual(want, coefficientsOf(t, file)))
		require.Equal(t, stdDecode(t, recode(t, want, nil)), stdDecode(t, file))
		t.Run("djpeg", func(t *testing.T) { sameBytes(t, decodeRGBA(t, file).Pix, djpeg(t, file).Pix) })
	}
}

func TestExtremeCoefficientsSurviveEveryCoder(t *testing.T) {
	r, c := testpic.Random(6), coefficientsOf(t, fixture(t, "ycck"))
	for _, p := range c.Components {
		for i := range p.Blocks {
			p.Blocks[i] = testpic.Block(r, 1023)
			for k := 0; k < 64 && i%5 == 0; k++ {
				p.Blocks[i][k] = int16(r.IntN(2)*2046 - 1023)
			}
		}
	}
	c.Components[3].Table[9] = 999
	testenv.EachPath(t, func(t *testing.T) {
		for _, coder := range allCoders {
			require.True(t, reflect.DeepEqual(c, coefficientsOf(t, recode(t, c, &coder))), "%+v", coder)
		}
	})
}

func TestArithmeticDataIsLibjpegs(t *testing.T) {
	for _, m := range []*image.RGBA{testpic.Scene(203, 171), testpic.Noise(90, 70)} {
		ours := encode(t, m, &jpeg.Options{Quality: 95, Arithmetic: true, RestartInterval: 5})
		sameBytes(t, codedData(t, testenv.Run(t, ours, "jpegtran", "-arithmetic", "-restart", "5B")), codedData(t, ours))
	}
}

func TestNoCoderLosesToJpegtran(t *testing.T) {
	flags := [][]string{nil, {"-optimize"}, {"-progressive"}, {"-arithmetic"}, {"-arithmetic", "-progressive"}}
	var ours, theirs [5]int
	for _, path := range testenv.Corpus(t, "kodak/*.png") {
		baseline := encode(t, testpic.ReadPNG(t, path), nil)
		for i, coder := range allCoders {
			a, b := len(recode(t, coefficientsOf(t, baseline), &coder)), len(testenv.Run(t, baseline, "jpegtran", flags[i]...))
			assert.LessOrEqual(t, a, b, "%s %v", path, flags[i])
			ours[i], theirs[i] = ours[i]+a, theirs[i]+b
		}
	}
	for i := range ours {
		t.Logf("%v saves %.2f%%, and in jpegtran %.2f%%", flags[i], 100-100*float64(ours[i])/float64(ours[0]), 100-100*float64(theirs[i])/float64(theirs[0]))
	}
}

func TestBadCoefficientsAreRefused(t *testing.T) {
	for cause, spoil := range map[string]func(*jpeg.Coefficients){
		"empty":           func(c *jpeg.Coefficients) { c.Width = 0 },
		"do not make":     func(c *jpeg.Coefficients) { c.ColorSpace = jpeg.CMYK },
		"sampling factor": func(c *jpeg.Coefficients) { c.Components[1].V = 0 },
		"needs 3x3":       func(c *jpeg.Coefficients) { c.Components[2].Blocks = nil },
		"block 4 of":      func(c *jpeg.Coefficients) { c.Components[0].Blocks[4] = dct.Block{1: -1024} },
		"block 5 of":      func(c *jpeg.Coefficients) { c.Components[0].Blocks[5] = dct.Block{1024} },
	} {
		c := coefficientsOf(t, fixture(t, "baseline"))
		spoil(c)
		err := jpeg.EncodeCoefficients(io.Discard, c, nil)
		require.ErrorIs(t, err, jpeg.ErrImage)
		require.ErrorContains(t, err, cause)
	}
	require.ErrorIs(t, jpeg.EncodeCoefficients(io.Discard, nil, nil), jpeg.ErrImage)
	require.ErrorIs(t, jpeg.EncodeCoefficients(io.Discard, coefficientsOf(t, fixture(t, "gray")), &jpeg.Options{Quality: 9}), jpeg.ErrOptions)
}

// Baseline frames allow only 8-bit steps (T.81 B.2.4.1).
func TestCoefficientsWithWideStepsMakeAnExtendedFrame(t *testing.T) {
	for step, marker := range map[uint16]string{255: "\xFF\xC0", 256: "\xFF\xC1"} {
		c := coefficientsOf(t, fixture(t, "baseline"))
		c.Components[2].Table[63] = step
		var file bytes.Buffer
		require.NoError(t, jpeg.EncodeCoefficients(&file, c, nil))
		require.True(t, strings.Contains(file.String(), marker+"\x00\x11\x08"), "step %d", step)
	}
}
