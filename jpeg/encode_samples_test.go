package jpeg_test

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/draw"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
	"github.com/jpegkit/jpegkit/predict"
	"github.com/jpegkit/jpegkit/quant"
)

func encodeSamples(t testing.TB, s *jpeg.Samples, o *jpeg.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.EncodeSamples(&file, s, o))
	return file.Bytes()
}

// randomSamples has noise, slopes, or the extremes that make the widest differences.
func randomSamples(r *rand.Rand, bits int, factors ...image.Point) *jpeg.Samples {
	return randomSamplesOfSize(r, 1+r.IntN(70), 1+r.IntN(40), bits, factors)
}

func randomSamplesOfSize(r *rand.Rand, width, height, bits int, factors []image.Point) *jpeg.Samples {
	s := &jpeg.Samples{Width: width, Height: height, Precision: bits}
	s.ColorSpace = []jpeg.ColorSpace{jpeg.Gray, 0, jpeg.RGB, jpeg.CMYK}[len(factors)-1]
	mcu, most := largest(factors), 1<<bits-1
	for _, f := range factors {
		p := jpeg.SamplePlane{H: f.X, V: f.Y, Width: (s.Width*f.X + mcu.X - 1) / mcu.X, Height: (s.Height*f.Y + mcu.Y - 1) / mcu.Y}
		kind := r.IntN(4)
		for i := range p.Width * p.Height {
			x, y := i%p.Width, i/p.Width
			kinds := [...]int{r.Int(), 3*x + 5*y + r.IntN(3), []int{0, most/2 + 1, most}[r.IntN(3)], (x/8 + y/4) % 2 * most}
			p.Pix = append(p.Pix, uint16(kinds[kind]&most))
		}
		s.Planes = append(s.Planes, p)
	}
	return s
}

func largest(factors []image.Point) (p image.Point) {
	for _, f := range factors {
		p = image.Pt(max(p.X, f.X), max(p.Y, f.Y))
	}
	return p
}

func unsubsampled(n int) []image.Point { return slices.Repeat([]image.Point{{1, 1}}, n) }

func randomFactors(r *rand.Rand, choices ...int) []image.Point {
	factors := unsubsampled(1 + r.IntN(4))
	for i := 0; i < len(factors) && len(factors) > 1; i++ {
		factors[i] = image.Pt(choices[r.IntN(len(choices))], choices[r.IntN(len(choices))])
	}
	return factors
}

// randomLossless returns a file with random options, and changes s to the samples that it must hold.
func randomLossless(t *testing.T, r *rand.Rand, s *jpeg.Samples, dropsBits bool) ([]byte, jpeg.Options) {
	t.Helper()
	h := 1
	for _, p := range s.Planes {
		h = max(h, p.H)
	}
	o := jpeg.Options{
		Lossless: true, Predictor: predict.Predictor(r.IntN(8)),
		Arithmetic: r.IntN(2) == 0, RestartInterval: r.IntN(4) * ((s.Width + h - 1) / h), Workers: 1,
	}
	if dropsBits {
		o.PointTransform = r.IntN(s.Precision)
	}
	file := encodeSamples(t, s, &o)
	o.Workers = 3
	sameBytes(t, file, encodeSamples(t, s, &o), o)
	for _, p := range s.Planes {
		for i := range p.Pix {
			p.Pix[i] &^= 1<<o.PointTransform - 1
		}
	}
	return file, o
}

func TestLosslessRoundTripsAreExact(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		for seed := range 400 {
			r := testpic.Random(seed)
			want := randomSamples(r, min(2+r.IntN(18), 16), randomFactors(r, 1, 1, 2, 3, 4)...)
			file, o := randomLossless(t, r, want, seed%2 == 0)
			require.True(t, assert.ObjectsAreEqual(want, decodeSamples(t, file)), "seed %d: %+v", seed, o)
		}
	})
}

func farthest(t *testing.T, a, b []uint16) (worst int) {
	t.Helper()
	require.Len(t, b, len(a))
	for i := range a {
		worst = max(worst, int(a[i])-int(b[i]), int(b[i])-int(a[i]))
	}
	return worst
}

var dctCoders = []jpeg.Options{{}, {Progressive: true}, {Arithmetic: true}, {Progressive: true, Arithmetic: true}}

func TestSamplesSurviveTheDCTWithinRounding(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		for seed := range 80 {
			r := testpic.Random(seed)
			s := randomSamples(r, 8+4*r.IntN(2), randomFactors(r, 1, 1, 2, 3, 4)...)
			o := dctCoders[seed%4]
			o.Quality, o.RestartInterval = 100, r.IntN(3)
			got := decodeSamples(t, encodeSamples(t, s, &o))
			require.Equal(t, s.Precision, got.Precision)
			for i, p := range s.Planes {
				require.LessOrEqual(t, farthest(t, p.Pix, got.Planes[i].Pix), 2, "seed %d", seed)
			}
		}
	})
}

// onlyAt hides an image's type.
type onlyAt struct{ image.Image }

func TestLosslessImagesKeepTheirBits(t *testing.T) {
	r, bounds := testpic.Random(1), image.Rect(-3, 5, 30, 22)
	for _, c := range []struct {
		m     draw.Image
		bits  int
		space jpeg.ColorSpace
	}{
		{image.NewGray(bounds), 8, jpeg.Gray}, {image.NewGray16(bounds), 16, jpeg.Gray},
		{image.NewRGBA(bounds), 8, jpeg.RGB}, {image.NewCMYK(bounds), 8, jpeg.CMYK},
		{image.NewRGBA64(bounds), 16, jpeg.RGB}, {image.NewNRGBA64(bounds), 16, jpeg.RGB},
	} {
		for i := range bounds.Dx() * bounds.Dy() {
			c.m.Set(-3+i%33, 5+i/33, color.RGBA64{uint16(r.Int()), uint16(r.Int()), uint16(r.Int()), 0xFFFF})
		}
		file := encode(t, c.m, &jpeg.Options{Lossless: true})
		sameBytes(t, file, encode(t, onlyAt{c.m}, &jpeg.Options{Lossless: true}))
		s := decodeSamples(t, file)
		assert.Equal(t, c.bits, s.Precision)
		assert.Equal(t, c.space, s.ColorSpace)
		got, err := jpeg.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		for i := range bounds.Dx() * bounds.Dy() {
			require.Equal(t, c.m.At(-3+i%33, 5+i/33), c.m.ColorModel().Convert(got.At(i%33, i/33)), "%T", c.m)
		}
	}
}

func TestDeepSamplesAreScaledAndLieOnTheBackground(t *testing.T) {
	m := image.NewNRGBA64(image.Rect(0, 0, 2, 1))
	m.SetNRGBA64(0, 0, color.NRGBA64{0xFFFF, 9, 8, 0xFFFF})
	m.SetNRGBA64(1, 0, color.NRGBA64{0xFFFF, 0, 0, 0x4000})
	s := decodeSamples(t, encode(t, m, &jpeg.Options{Lossless: true, Precision: 12, Background: color.RGBA64{0, 0xFFFF, 0x0100, 0xFFFF}}))
	assert.Equal(t, [][]uint16{{4095, 1024}, {1, 3071}, {0, 12}}, [][]uint16{s.Planes[0].Pix, s.Planes[1].Pix, s.Planes[2].Pix})
}

func TestTheChosenPredictorMakesTheSmallestFile(t *testing.T) {
	for _, m := range []image.Image{testpic.Scene(120, 90), deepSlope(64, 48)} {
		best := len(encode(t, m, &jpeg.Options{Lossless: true}))
		for p := predict.Left; p <= predict.Average; p++ {
			size := len(encode(t, m, &jpeg.Options{Lossless: true, Predictor: p}))
			assert.LessOrEqual(t, best, size+size/100, p) // stuffed bytes and the first row are not counted
		}
	}
}

func deepSlope(width, height int) *image.RGBA64 {
	m := image.NewRGBA64(image.Rect(0, 0, width, height))
	for i := range width * height {
		x, y := i%width, i/width
		m.SetRGBA64(x, y, color.RGBA64{uint16(9000 + 21*x), uint16(30000 + 17*y), uint16(50000 - 9*x - 7*y), 0xFFFF})
	}
	return m
}

func TestTwelveBitImagesAreFinerThanEightBits(t *testing.T) {
	m := deepSlope(61, 43)
	for subsampling := range sampleFlag {
		got, err := jpeg.Decode(bytes.NewReader(encode(t, m, &jpeg.Options{Precision: 12, Quality: 100, Subsampling: subsampling})))
		require.NoError(t, err)
		for i := range 61 * 43 {
			a, b := m.RGBA64At(i%61, i/61), got.(*image.RGBA64).RGBA64At(i%61, i/61)
			require.Less(t, farthest(t, []uint16{a.R, a.G, a.B}, []uint16{b.R, b.G, b.B}), 128, "half a level of 8 bits, in %v", subsampling)
		}
	}
}

func TestTwelveBitFilesAreTransformedWithoutLoss(t *testing.T) {
	for seed := range 12 {
		s := randomSamples(testpic.Random(seed), 12, unsubsampled(3)...)
		file := encodeSamples(t, s, &jpeg.Options{Quality: 100})
		turned := file
		for range 2 {
			var out bytes.Buffer
			_, err := transform.Rewrite(&out, bytes.NewReader(turned), &transform.Options{Edit: transform.Edit{Transpose: true}, Coding: dctCoders[seed%4]})
			require.NoError(t, err)
			before, after := decodeSamples(t, turned), decodeSamples(t, out.Bytes())
			require.Equal(t, 12, after.Precision)
			for i, v := range before.Planes[2].Pix {
				require.Equal(t, v, after.Planes[2].Pix[i%before.Width*after.Width+i/before.Width])
			}
			turned = out.Bytes()
		}
	}
	_, err := transform.Rewrite(io.Discard, bytes.NewReader(encode(t, deepSlope(8, 8), &jpeg.Options{Lossless: true})), nil)
	require.ErrorAs(t, err, new(jpeg.UnsupportedError))
}

func TestCoefficientsHaveTheRangeOfTheirPrecision(t *testing.T) {
	c, _, err := jpeg.DecodeCoefficients(bytes.NewReader(encode(t, deepSlope(8, 8), &jpeg.Options{Precision: 12})), nil)
	require.NoError(t, err)
	block := &c.Components[0].Blocks[0]
	block[0], block[1] = -16384, 16383
	require.NoError(t, c.Validate())
	block[1] = -16384
	require.ErrorIs(t, c.Validate(), jpeg.ErrImage)
	block[1] = 0
	for _, c.Precision = range []int{0, 8, 16} {
		require.ErrorIs(t, c.Validate(), jpeg.ErrImage)
	}
}

func TestOtherColourSpacesKeepTheColours(t *testing.T) {
	m := testpic.Scene(75, 50)
	for _, space := range []jpeg.ColorSpace{jpeg.RGB, jpeg.CMYK, jpeg.YCCK} {
		for _, o := range dctCoders {
			o.ColorSpace, o.Quality, o.Subsampling = space, 100, jpeg.Subsample444
			file := encode(t, m, &o)
			assert.Equal(t, space, decodeSamples(t, file).ColorSpace)
			assert.Greater(t, testpic.PSNR(m, decodeRGBA(t, file)), 45.0, "%+v", o)
			t.Run("djpeg", func(t *testing.T) { assert.Greater(t, testpic.PSNR(m, djpeg(t, file)), 45.0, "%+v", o) })
		}
	}
}

func TestInksAreKept(t *testing.T) {
	m := image.NewCMYK(image.Rect(0, 0, 21, 19))
	inks := color.CMYK{200, 30, 120, 77} // more colour and less black than a conversion would give
	draw.Draw(m, m.Rect, image.NewUniform(inks), image.Point{}, draw.Src)
	for _, space := range []jpeg.ColorSpace{jpeg.CMYK, jpeg.YCCK} {
		got := stdDecode(t, encode(t, m, &jpeg.Options{ColorSpace: space, Quality: 100})).(*image.CMYK)
		assert.InDeltaSlice(t, m.Pix[:4], got.Pix[got.PixOffset(20, 18):][:4], 1, space)
	}
}

func TestGrayAndYCbCrCanBeAskedFor(t *testing.T) {
	m := testpic.Scene(40, 30)
	sameBytes(t, encode(t, m, &jpeg.Options{Gray: true}), encode(t, m, &jpeg.Options{ColorSpace: jpeg.Gray, Precision: 8}))
	gray := image.NewGray16(m.Rect)
	draw.Draw(gray, m.Rect, m, image.Point{}, draw.Src)
	sameBytes(t, encode(t, testpic.RGBA(gray), nil), encode(t, gray, &jpeg.Options{ColorSpace: jpeg.YCbCr}))

	ycc := stdDecode(t, encode(t, m, &jpeg.Options{Subsampling: jpeg.Subsample444})).(*image.YCbCr)
	for i, v := range decodeSamples(t, encode(t, ycc, &jpeg.Options{Lossless: true, ColorSpace: jpeg.YCbCr})).Planes[1].Pix {
		require.EqualValues(t, ycc.YCbCrAt(i%40, i/40).Cb, v)
	}
}

func TestTablesAndAnAbbreviatedPictureMakeTheWholeFile(t *testing.T) {
	m, table := testpic.Scene(40, 30), quant.Luma(30)
	for _, o := range []jpeg.Options{
		{}, {Gray: true}, {LumaTable: &table}, {ColorSpace: jpeg.YCCK}, {ColorSpace: jpeg.RGB, Quality: 90}, {Arithmetic: true, Progressive: true},
	} {
		whole := encode(t, m, &o)
		o.OmitTables = true
		var tables bytes.Buffer
		require.NoError(t, jpeg.EncodeTables(&tables, &o))
		tile := encode(t, m, &o)
		assert.NotContains(t, string(tile), "\xFF\xDB")
		assert.NotContains(t, string(tile), "\xFF\xC4")
		joined := slices.Concat(tables.Bytes()[:tables.Len()-2], tile[2:])
		sameBytes(t, decodeRGBA(t, whole).Pix, decodeRGBA(t, joined).Pix, o)
	}
}

func TestConflictsWithTheOtherProcessesAreRefused(t *testing.T) {
	m, table := testpic.Scene(20, 20), quant.Luma(50)
	for _, o := range []jpeg.Options{
		{Lossless: true, Quality: 90}, {Lossless: true, LumaTable: &table}, {Lossless: true, Progressive: true},
		{Lossless: true, Tune: jpeg.TunePSNR}, {Lossless: true, MaxBytes: 9999}, {Lossless: true, Subsampling: jpeg.Subsample420},
		{Lossless: true, Predictor: 8}, {Lossless: true, Precision: 1}, {Lossless: true, Precision: 17},
		{Lossless: true, PointTransform: 8}, {Lossless: true, PointTransform: -1}, {Lossless: true, RestartInterval: 30},
		{Predictor: 1}, {PointTransform: 1}, {Precision: 16}, {Precision: 12, Tune: jpeg.TunePSNR}, {Precision: 12, LumaTable: &quant.Table{}},
		{ColorSpace: 9}, {ColorSpace: jpeg.RGB, Gray: true}, {ColorSpace: jpeg.CMYK, Subsampling: jpeg.Subsample420}, {ColorSpace: jpeg.RGB, MaxBytes: 9999},
		{OmitTables: true, Optimize: true}, {OmitTables: true, Progressive: true}, {OmitTables: true, Precision: 12}, {OmitTables: true, Lossless: true},
	} {
		var file bytes.Buffer
		require.ErrorIs(t, jpeg.Encode(&file, m, &o), jpeg.ErrOptions, "%+v", o)
		assert.Zero(t, file.Len())
	}
	for _, o := range []jpeg.Options{{Lossless: true}, {Precision: 12}, {ColorSpace: jpeg.CMYK}} {
		_, err := jpeg.NewWriter(io.Discard, 8, 8, &o)
		require.ErrorIs(t, err, jpeg.ErrOptions)
		_, err = jpeg.Prepare(m, &o)
		require.ErrorIs(t, err, jpeg.ErrOptions)
		c, _, _ := jpeg.DecodeCoefficients(bytes.NewReader(encode(t, m, nil)), nil)
		require.ErrorIs(t, jpeg.EncodeCoefficients(io.Discard, c, &o), jpeg.ErrOptions)
		testenv.Cancellable(t, 20, func(ctx context.Context) error { return jpeg.EncodeContext(ctx, io.Discard, m, &o) })
	}
}

func TestBadSamplesAreRefused(t *testing.T) {
	for i, spoil := range []func(s *jpeg.Samples){
		func(s *jpeg.Samples) { s.Planes = nil },
		func(s *jpeg.Samples) { s.Precision = 17 },
		func(s *jpeg.Samples) { s.ColorSpace = jpeg.CMYK },
		func(s *jpeg.Samples) { s.Width++ },
		func(s *jpeg.Samples) { s.Planes[1].H = 0 },
		func(s *jpeg.Samples) { s.Planes[1].Pix = s.Planes[1].Pix[1:] },
		func(s *jpeg.Samples) { s.Planes[2].Pix[0] = 1 << 10 },
	} {
		s := randomSamples(testpic.Random(i), 10, unsubsampled(3)...)
		require.ErrorIs(t, jpeg.EncodeSamples(io.Discard, s, nil), jpeg.ErrOptions, "the DCT takes 8 or 12 bits")
		spoil(s)
		require.ErrorIs(t, jpeg.EncodeSamples(io.Discard, s, &jpeg.Options{Lossless: true}), jpeg.ErrImage, i)
	}
}
