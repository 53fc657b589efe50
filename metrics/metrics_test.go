package metrics_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

func encode(t testing.TB, m image.Image, o *jpeg.Options) []byte {
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, m, o))
	return file.Bytes()
}

func degraded(t testing.TB, m image.Image, quality int) *image.RGBA {
	back, err := jpeg.DecodeWith(bytes.NewReader(encode(t, m, &jpeg.Options{Quality: quality})), &jpeg.DecodeOptions{RGBA: true})
	require.NoError(t, err)
	return back.(*image.RGBA)
}

func luminance(c color.RGBA) float64 {
	return 0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)
}

func TestMSEAndPSNRFollowTheDefinition(t *testing.T) {
	a := testpic.Scene(37, 23)
	b := degraded(t, a, 30)
	var want [3]float64
	for i := range 37 * 23 {
		p, q := a.RGBAAt(i%37, i/37), b.RGBAAt(i%37, i/37)
		y := luminance(p) - luminance(q)
		for c, e := range []float64{y, (float64(p.B) - float64(q.B) - y) / 1.772, (float64(p.R) - float64(q.R) - y) / 1.402} {
			want[c] += e * e / (37 * 23)
		}
	}
	b.Rect = b.Rect.Add(image.Pt(-5, 9))
	mse, err := metrics.MSE(a, b)
	require.NoError(t, err)
	require.InDeltaSlice(t, want[:], []float64{mse.Y, mse.Cb, mse.Cr}, 1e-9)
	psnr, err := metrics.PSNR(a, b)
	require.NoError(t, err)
	require.InDelta(t, testpic.PSNR(a, b), psnr.RGB, 1e-9)
}

func TestIdenticalMismatchedAndBrokenPictures(t *testing.T) {
	a, inf := testpic.Scene(20, 20), math.Inf(1)
	psnr, _ := metrics.PSNR(a, a)
	ssim, _ := metrics.SSIM(a, a)
	score, _ := metrics.SSIMULACRA2(a, a)
	require.Equal(t, metrics.Channels{Y: inf, Cb: inf, Cr: inf, RGB: inf}, psnr)
	require.InDeltaSlice(t, []float64{1, 100}, []float64{ssim, score}, 1e-12)

	for _, b := range []image.Image{testpic.Scene(20, 21), nil, &image.RGBA{Rect: a.Rect}} {
		_, err1 := metrics.PSNR(a, b)
		_, err2 := metrics.SSIM(a, b)
		_, err3 := metrics.SSIMULACRA2(a, b)
		_, _, err4 := metrics.Errors(a, b)
		require.NotContains(t, []error{err1, err2, err3, err4}, nil)
	}
	_, err := metrics.SSIMULACRA2(testpic.Scene(7, 30), testpic.Scene(7, 30))
	require.ErrorIs(t, err, metrics.ErrSize)
}

func TestErrorsOnEdges(t *testing.T) {
	gray := func(row ...byte) image.Image {
		return &image.Gray{Pix: bytes.Repeat(row, 2), Stride: len(row), Rect: image.Rect(0, 0, len(row), 2)}
	}
	// The step of 32 is an edge, and that of 31 is not.
	all, edges, err := metrics.Errors(gray(10, 10, 42, 42, 42, 73), gray(11, 13, 38, 43, 41, 75))
	require.NoError(t, err)
	require.Equal(t, metrics.ErrorStats{Pixels: 12, Mean: 2, RMS: math.Sqrt(32.0 / 6), Min: 1, Max: 4}, all)
	require.Equal(t, metrics.ErrorStats{Pixels: 4, Mean: 3.5, RMS: math.Sqrt(12.5), Min: 3, Max: 4}, edges)
}

func TestSSIMFollowsTheDefinition(t *testing.T) {
	a := testpic.Scene(14, 25)
	b, want := degraded(t, a, 10), 0.0
	for window := range 4 * 15 {
		mean := func(f func(u, v float64) float64) (sum float64) {
			total := 0.0
			for i := range 121 {
				x, y, w := window%4+i%11, window/4+i/11, math.Exp(-float64((i%11-5)*(i%11-5)+(i/11-5)*(i/11-5))/4.5)
				sum, total = sum+w*f(luminance(a.RGBAAt(x, y)), luminance(b.RGBAAt(x, y))), total+w
			}
			return sum / total
		}
		mu, mv := mean(func(u, _ float64) float64 { return u }), mean(func(_, v float64) float64 { return v })
		covariance := mean(func(u, v float64) float64 { return (u - mu) * (v - mv) })
		variances := mean(func(u, v float64) float64 { return (u-mu)*(u-mu) + (v-mv)*(v-mv) })
		want += (2*mu*mv + 6.5025) * (2*covariance + 58.5225) / (mu*mu + mv*mv + 6.5025) / (variances + 58.5225) / 60
	}
	got, err := metrics.SSIM(a, b)
	require.NoError(t, err)
	require.InDelta(t, want, got, 1e-9)
	got, err = metrics.SSIM(testpic.Scene(1, 2), testpic.Scene(1, 2))
	require.NoError(t, err)
	require.InDelta(t, 1, got, 1e-12)
}

// The expected scores come from an independent model of the definition in float64.
func TestSSIMULACRA2OnKodak(t *testing.T) {
	for name, scores := range map[string][3]float64{
		"01": {60.47, 77.25, 90.60}, "04": {55.16, 75.30, 88.98}, "13": {58.39, 76.36, 90.68},
		"20": {63.98, 78.54, 90.28}, "23": {61.39, 79.53, 89.02},
	} {
		m := testpic.ReadPNG(t, testenv.Corpus(t, "kodak/kodim"+name+".png")[0])
		for i, quality := range []string{"45", "80", "96"} {
			back := testenv.Run(t, testenv.Run(t, testpic.PPM(m), "cjpeg", "-quality", quality), "djpeg")
			got, err := metrics.SSIMULACRA2(m, testpic.ParsePNM(t, back))
			require.NoError(t, err)
			require.InDelta(t, scores[i], got, 0.02, "kodim%s at %s", name, quality)
		}
	}
}

func TestSSIMULACRA2IsTheSameWithoutKernels(t *testing.T) {
	for _, size := range []image.Point{{8, 8}, {9, 31}, {67, 45}, {259, 130}} {
		m := testpic.Scene(size.X, size.Y)
		reference, err := metrics.NewReference(m)
		require.NoError(t, err)
		previous := 100.0
		for _, quality := range []int{95, 50, 5} {
			got, err := reference.SSIMULACRA2(degraded(t, m, quality))
			require.NoError(t, err)
			require.Less(t, got, previous)
			testenv.Portable(func() { previous, _ = metrics.SSIMULACRA2(m, degraded(t, m, quality)) })
			require.Equal(t, previous, got)
		}
	}
}

func BenchmarkOnKodak(b *testing.B) {
	m := testpic.ReadPNG(b, testenv.Corpus(b, "kodak/kodim04.png")[0])
	back := degraded(b, m, 75)
	for name, measure := range map[string]func() error{
		"PSNR":        func() error { _, err := metrics.PSNR(m, back); return err },
		"SSIM":        func() error { _, err := metrics.SSIM(m, back); return err },
		"SSIMULACRA2": func() error { _, err := metrics.SSIMULACRA2(m, back); return err },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, measure())
			}
		})
	}
}
