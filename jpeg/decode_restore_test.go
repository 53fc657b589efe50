package jpeg_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"io"
	"math"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func restored(t testing.TB, file []byte) *image.RGBA {
	return decodeWith(t, file, jpeg.DecodeOptions{RGBA: true, Restore: true}).(*image.RGBA)
}

func TestRestoreGainsOverDjpeg(t *testing.T) {
	testenv.Slow(t)
	paths := testenv.Corpus(t, "kodak/*.png")[:4]
	for quality, target := range map[int]float64{20: 0.65, 50: 0.55, 75: 0.45, 90: 0.3} {
		var gain, points float64
		for _, path := range paths {
			m := testpic.ReadPNG(t, path)
			file := cjpeg(t, m, quality, "-baseline")
			better := restored(t, file)
			gain += testpic.PSNR(m, better) - testpic.PSNR(m, djpeg(t, file))
			s, err := metrics.SSIMULACRA2(m, better)
			require.NoError(t, err)
			points += s - score(t, m, file)
		}
		assert.Greater(t, gain/float64(len(paths)), target, "quality %d", quality)
		assert.Positive(t, points, "quality %d", quality)
	}
}

func TestRestoreHarmsNoKindOfPicture(t *testing.T) {
	testenv.Slow(t)
	r := testpic.Random(1)
	gray := func(level func(x, y int) float64) *image.RGBA {
		return testpic.Paint(192, 192, func(x, y int) color.RGBA {
			v := uint8(min(max(level(x, y), 0), 255))
			return color.RGBA{v, v, v, 255}
		})
	}
	pictures := map[string]*image.RGBA{
		"scene":            testpic.Scene(192, 192),
		"black text":       lettering(color.RGBA{0, 0, 0, 255}),
		"red text":         lettering(color.RGBA{200, 0, 0, 255}),
		"noise":            testpic.Noise(192, 192),
		"grain":            gray(func(_, _ int) float64 { return 128 + 12*r.NormFloat64() }),
		"rings":            gray(func(x, y int) float64 { return float64(40 + int(math.Hypot(float64(x), float64(y)))/11%2*170) }),
		"squares on grids": gray(func(x, y int) float64 { return float64(61 + (x/16+y/16)%2*130) }),
		"checks":           gray(func(x, y int) float64 { return float64((x + y) % 2 * 255) }),
		"faint checks":     gray(func(x, y int) float64 { return float64(115 + (x/4+y/4)%2*25) }),
		"hatching":         gray(func(x, y int) float64 { return float64(min((x+y)%8, (x-y)&7, 1) * 255) }),
	}
	var ways []jpeg.Options
	for _, quality := range []int{20, 50, 75, 90, 98, 100} {
		for _, tune := range append(tunes[:2:2], jpeg.TuneNone) {
			ways = append(ways, jpeg.Options{Quality: quality, Tune: tune})
		}
	}
	for name, m := range pictures {
		for _, o := range ways {
			file := encode(t, m, &o)
			assert.GreaterOrEqual(t, testpic.PSNR(m, restored(t, file)), testpic.PSNR(m, decodeRGBA(t, file))-0.02, "%s, quality %d, tune %d", name, o.Quality, o.Tune)
		}
	}
}

func TestRestoredPixelsAreTheSameEverywhere(t *testing.T) {
	sum := sha256.New()
	for i := range 10 {
		o := withCoder(jpeg.Options{Quality: 10 + 9*i, Subsampling: jpeg.Subsampling(i % 6), Tune: jpeg.Tune(i % 3)}, allCoders[i%5])
		m, err := decodeBothWays(t, encode(t, testpic.Scene(131-13*i, 77+9*i), o), jpeg.DecodeOptions{RGBA: true, Restore: true, Scale: 1 + i%4/3})
		require.NoError(t, err)
		sum.Write(m.(*image.RGBA).Pix)
	}
	require.Equal(t, "06aaddafec0c24e0", fmt.Sprintf("%.8x", sum.Sum(nil)))
}

// The picture is large enough for the accelerators, and for the rings of blocks to wrap round.
func TestRestoreGivesOnePictureByEveryRoute(t *testing.T) {
	testenv.Slow(t)
	m := patchy(610, 1100)
	file := encode(t, m, &jpeg.Options{Quality: 70})
	want := restored(t, file)
	require.NotEqual(t, decodeRGBA(t, file).Pix, want.Pix)
	r := testpic.Random(2)
	for i, coder := range allCoders {
		file := encode(t, m, withCoder(jpeg.Options{Quality: 70}, coder))
		for _, workers := range []int{1, 2, 5} {
			o := jpeg.DecodeOptions{RGBA: true, Restore: true, Workers: workers}
			sameBytes(t, want.Pix, decodeWith(t, file, o).(*image.RGBA).Pix, i, workers)

			corner := image.Pt(r.IntN(600), r.IntN(1090))
			o.Region = image.Rectangle{corner, corner.Add(image.Pt(1+r.IntN(300), 1+r.IntN(300)))}.Intersect(want.Rect)
			part := image.NewRGBA(image.Rectangle{Max: o.Region.Size()})
			draw.Draw(part, part.Rect, want, corner, draw.Src)
			sameBytes(t, part.Pix, decodeWith(t, file, o).(*image.RGBA).Pix, i, o.Region)
		}
	}
	var strips []byte
	require.NoError(t, jpeg.NewDecoder(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true, Restore: true}).DecodeStrips(t.Context(), func(strip image.Image) error {
		strips = append(strips, strip.(*image.RGBA).Pix...)
		return nil
	}))
	sameBytes(t, want.Pix, strips)

	for range 12 {
		broken := damage(r, file)
		plain, plainErr := jpeg.Decode(bytes.NewReader(broken))
		one, err := jpeg.DecodeWith(bytes.NewReader(broken), &jpeg.DecodeOptions{Restore: true, Workers: 1})
		require.Equal(t, fmt.Sprint(plainErr), fmt.Sprint(err))
		several, _ := jpeg.DecodeWith(bytes.NewReader(broken), &jpeg.DecodeOptions{Restore: true, Workers: 4})
		require.True(t, reflect.DeepEqual(one, several))
		if plain != nil {
			require.Equal(t, plain.Bounds(), one.Bounds())
			require.Greater(t, testpic.PSNR(plain, one), 35.0)
		}
	}
}

func TestRestoreComesBeforeTheOtherOptions(t *testing.T) {
	m := testpic.Scene(320, 240)
	file := func(o jpeg.Options) []byte {
		o.Metadata = &jpeg.Metadata{ICC: testpic.SwappingProfile()}
		return withSegments(encode(t, m, &o), segment(0xE1, "Exif\x00\x00"+exifWith(6)))
	}
	coarse, fine := file(jpeg.Options{Quality: 20}), file(jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample420})
	for _, o := range []jpeg.DecodeOptions{
		{}, {Orient: true}, {SRGB: true}, {Scale: 2}, {Fit: image.Pt(200, 0)}, {Fit: image.Pt(200, 0), RGBA: true},
		{Orient: true, SRGB: true, Region: image.Rect(33, 50, 200, 300), Fit: image.Pt(120, 120), Cover: true},
	} {
		want, plain := decodeWith(t, fine, o), decodeWith(t, coarse, o)
		o.Restore = true
		got := decodeWith(t, coarse, o)
		require.IsType(t, plain, got)
		assert.Greater(t, testpic.PSNR(want, got), testpic.PSNR(want, plain)+0.2, "%+v", o)
	}
}

func TestRestoreChangesNothingWhereItHasNothingToGive(t *testing.T) {
	m := testpic.Scene(160, 120)
	coarse, progressive := encode(t, m, &jpeg.Options{Quality: 20}), encode(t, m, &jpeg.Options{Quality: 20, Progressive: true})
	deep := randomSamples(testpic.Random(1), 12, unsubsampled(3)...)
	for name, c := range map[string]struct {
		file []byte
		jpeg.DecodeOptions
	}{
		"lossless":      {file: encode(t, m, &jpeg.Options{Lossless: true})},
		"12 bits":       {file: encodeSamples(t, deep, &jpeg.Options{Quality: 50})},
		"quality 100":   {file: encode(t, m, &jpeg.Options{Quality: 100})},
		"missing scans": {file: progressive[:len(progressive)*2/3]},
		"scale 4":       {coarse, jpeg.DecodeOptions{Scale: 4}},
		"a quarter":     {coarse, jpeg.DecodeOptions{Fit: image.Pt(40, 0), RGBA: true}},
	} {
		want, _ := jpeg.DecodeWith(bytes.NewReader(c.file), &c.DecodeOptions)
		require.NotNil(t, want, name)
		c.Restore = true
		got, _ := jpeg.DecodeWith(bytes.NewReader(c.file), &c.DecodeOptions)
		assert.True(t, reflect.DeepEqual(want, got), name)
	}
}

func TestRestoreHoldsOnlyAFewStripsAndCanBeCancelled(t *testing.T) {
	file := encode(t, testpic.Scene(256, 16384), &jpeg.Options{Quality: 30})
	decode := func(ctx context.Context) error {
		d := jpeg.NewDecoder(io.MultiReader(bytes.NewReader(file)), &jpeg.DecodeOptions{Restore: true, Workers: 1})
		return d.DecodeStrips(ctx, func(image.Image) error { return nil })
	}
	testenv.Bounded(t, 4<<20, func() { require.NoError(t, decode(t.Context())) }) // all coefficients take 12 MB
	// Without kernels the plain decoder has no jobs, which take most of that.
	file = encode(t, testpic.Scene(256, 8192), &jpeg.Options{Quality: 30})
	testenv.Portable(func() { testenv.Bounded(t, 3<<20, func() { require.NoError(t, decode(t.Context())) }) })
	file = encode(t, testpic.Scene(32, 2048), &jpeg.Options{Quality: 30})
	testenv.Cancellable(t, 100, decode)
}

func BenchmarkRestore(b *testing.B) {
	m := testpic.ReadPNG(b, testenv.Corpus(b, "kodak/*.png")[0])
	for _, quality := range []int{20, 90} {
		file := encode(b, m, &jpeg.Options{Quality: quality})
		for _, restore := range []bool{false, true} {
			b.Run(fmt.Sprintf("quality=%d/restore=%v", quality, restore), func(b *testing.B) {
				o := jpeg.DecodeOptions{RGBA: true, Restore: restore, Workers: 1}
				for b.Loop() {
					o.Into = decodeWith(b, file, o)
				}
			})
		}
	}
}
