package jpeg_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func BenchmarkEncode(b *testing.B) {
	for _, size := range []image.Point{{64, 64}, {1920, 1080}} {
		m := testpic.Scene(size.X, size.Y)
		b.Run(size.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				require.NoError(b, jpeg.Encode(io.Discard, m, &jpeg.Options{Workers: 1}))
			}
		})
	}
}

// BenchmarkDecodeCold empties the pools first, so that B/op is all the memory of one call.
func BenchmarkDecodeCold(b *testing.B) {
	for _, megapixels := range []int{5, 50} {
		m := testpic.Scene(5000, 200*megapixels)
		for _, progressive := range []bool{false, true} {
			file := encode(b, m, &jpeg.Options{Progressive: progressive})
			b.Run(fmt.Sprintf("%dMP/progressive=%v", megapixels, progressive), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					b.StopTimer()
					runtime.GC()
					runtime.GC()
					b.StartTimer()
					_, err := jpeg.DecodeWith(bytes.NewReader(file), &jpeg.DecodeOptions{RGBA: true, Workers: 1})
					require.NoError(b, err)
				}
				b.ReportMetric(float64(len(file)), "file-bytes")
			})
		}
	}
}

func BenchmarkRefuseHugeClaim(b *testing.B) {
	file := replace(fixture(b, "gray"), "\x08\x00\x23\x00\x2B", "\x08\x3E\x80\x3E\x80")
	b.ReportAllocs()
	for b.Loop() {
		_, err := jpeg.Decode(bytes.NewReader(file))
		require.Error(b, err)
	}
}

// BenchmarkWorstCase decodes the files that ask most of a decoder for their pixels, at 4 megapixels.
func BenchmarkWorstCase(b *testing.B) {
	const side = 2048
	noise, full := testpic.Noise(side, side), jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444}
	bands := []entropy.Band{{}}
	for place := uint8(57); place < 64; place++ {
		bands = append(bands, entropy.Band{Start: place, End: place, Low: 13})
		for high := uint8(13); high > 0; high-- {
			bands = append(bands, entropy.Band{Start: place, End: place, High: high, Low: high - 1})
		}
	}
	progressive, arithmetic := full, full
	progressive.Progressive, arithmetic.Progressive, arithmetic.Arithmetic = true, true, true
	for _, c := range []struct {
		name string
		file []byte
	}{
		{"ordinary", encode(b, testpic.Scene(side, side), &jpeg.Options{Quality: 90, Progressive: true})},
		{"baseline noise", encode(b, noise, &full)},
		{"progressive noise", encode(b, noise, &progressive)},
		{"arithmetic noise", encode(b, noise, &arithmetic)},
		{"lossless arithmetic noise", encode(b, noise, &jpeg.Options{Lossless: true, Arithmetic: true})},
		{"empty refinements", emptyScans(b, side, bands...)},
		{"sawtooth", sawtooth(b, side, jpeg.CMYK, 4)},
	} {
		for limit, maxPixels := range map[string]int{"default": 0, "tight": side * side} {
			b.Run(c.name+"/"+limit, func(b *testing.B) {
				for b.Loop() {
					_, err := jpeg.DecodeWith(bytes.NewReader(c.file), &jpeg.DecodeOptions{RGBA: true, Workers: 1, MaxPixels: maxPixels})
					if maxPixels == 0 || !errors.Is(err, jpeg.ErrLimit) {
						require.NoError(b, err)
					}
				}
				b.ReportMetric(float64(len(c.file)), "file-bytes")
			})
		}
	}
}

func BenchmarkTune(b *testing.B) {
	for _, pattern := range []string{"kodak/kodim04.png", "large/0c49*.png"} {
		m := testpic.ReadPNG(b, testenv.Corpus(b, pattern)[0])
		for _, tune := range []jpeg.Tune{jpeg.TunePSNR, jpeg.TunePerceptual} {
			b.Run(fmt.Sprint(m.Rect.Size(), tune), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, jpeg.Encode(io.Discard, m, &jpeg.Options{Tune: tune, Progressive: true, Workers: 1}))
				}
			})
		}
	}
}

// BenchmarkBusyServer has more goroutines encoding than there are processors.
func BenchmarkBusyServer(b *testing.B) {
	m := testpic.Scene(768, 512)
	for _, workers := range []int{0, 1} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			b.SetParallelism(8)
			b.RunParallel(func(pb *testing.PB) {
				for pb.Next() {
					if err := jpeg.Encode(io.Discard, m, &jpeg.Options{Workers: workers}); err != nil {
						b.Error(err)
					}
				}
			})
		})
	}
}

// BenchmarkCameraFrame encodes 1080p YCbCr that is tiled from a photograph.
func BenchmarkCameraFrame(b *testing.B) {
	photo := testpic.ReadPNG(b, testenv.Corpus(b, "kodak/kodim07.png")[0])
	tiled := testpic.Paint(1920, 1080, func(x, y int) color.RGBA { return photo.RGBAAt(x%768, y%512) })
	file := encode(b, tiled, &jpeg.Options{Quality: 100})
	frame, small := stdDecode(b, file), encode(b, tiled, nil)
	for _, workers := range []int{1, 2} {
		into := &jpeg.DecodeOptions{Workers: workers}
		for name, work := range map[string]func() error{
			"encode": func() error { return jpeg.Encode(io.Discard, frame, &jpeg.Options{Workers: workers}) },
			"decode": func() (err error) { into.Into, err = jpeg.DecodeWith(bytes.NewReader(small), into); return err },
		} {
			b.Run(fmt.Sprint(name, "/workers=", workers), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, work())
				}
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
			})
		}
	}
}

// BenchmarkCamera decodes the camera photos into reused pictures. An operation is all of them.
func BenchmarkCamera(b *testing.B) {
	var baseline, progressive [][]byte
	for _, path := range testenv.Corpus(b, "camera/*.jpg") {
		baseline = append(baseline, testenv.ReadFile(b, path))
	}
	for _, c := range []struct {
		name string
		jpeg.DecodeOptions
	}{
		{"whole", jpeg.DecodeOptions{RGBA: true}},
		{"progressive", jpeg.DecodeOptions{RGBA: true}},
		{"eighth", jpeg.DecodeOptions{RGBA: true, Scale: 8}},
		{"fit1600", jpeg.DecodeOptions{Fit: image.Pt(1600, 1600), Orient: true, SRGB: true}},
		{"fit400", jpeg.DecodeOptions{Fit: image.Pt(400, 400), Orient: true, SRGB: true}},
	} {
		for c.Workers = 1; c.Workers <= 2; c.Workers++ {
			b.Run(fmt.Sprint(c.name, "/workers=", c.Workers), func(b *testing.B) {
				files := baseline
				if c.name == "progressive" {
					for _, file := range baseline[len(progressive):] {
						progressive = append(progressive, testenv.Run(b, file, "jpegtran", "-progressive"))
					}
					files = progressive
				}
				pictures := make([]image.Image, len(files))
				decodeAll := func() {
					for i, file := range files {
						o := c.DecodeOptions
						o.Into = pictures[i]
						pictures[i] = decodeWith(b, file, o)
					}
				}
				decodeAll()
				for b.Loop() {
					decodeAll()
				}
			})
		}
	}
}
