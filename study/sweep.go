package study

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"image/color"
	"math"
	"time"

	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
)

// A Measurement is the outcome of really encoding a picture.
type Measurement struct {
	Options jpeg.Options
	Bytes   int
	// Ratio compares with a byte for each channel: one for gray, and three for colour.
	Ratio, BitsPerPixel float64
	// Seconds is the best of up to three encodings.
	Seconds float64
	// SavedPerSecond is the bytes that the file is smaller than the raw picture, over Seconds.
	SavedPerSecond float64
	// PSNR is that of R, G and B. SSIMULACRA2 is NaN for a picture under 8x8.
	PSNR, SSIMULACRA2 float64
}

// Sweep encodes an opaque picture with each of the settings, and calls progress,
// unless that is nil, after each.
func Sweep(m image.Image, settings []jpeg.Options, progress func()) ([]Measurement, error) {
	reference, err := metrics.NewReference(m)
	if err != nil && !errors.Is(err, metrics.ErrSize) {
		return nil, err
	}
	size, channels := m.Bounds().Size(), 3
	if model := m.ColorModel(); model == color.GrayModel || model == color.Gray16Model {
		channels = 1
	}
	var measurements []Measurement
	var file bytes.Buffer
	for _, o := range settings {
		r := Measurement{Options: o, Seconds: math.Inf(1), SSIMULACRA2: math.NaN()}
		begun := time.Now()
		for run := range 3 {
			if run > 0 && time.Since(begun) >= time.Second/10 {
				break
			}
			file.Reset()
			start := time.Now()
			if err := jpeg.Encode(&file, m, &o); err != nil {
				return nil, err
			}
			r.Seconds = min(r.Seconds, max(time.Since(start), time.Microsecond).Seconds())
		}
		r.Bytes = file.Len()
		r.Ratio = metrics.CompressionRatio(size.X, size.Y, channels, int64(r.Bytes))
		r.BitsPerPixel = metrics.BitsPerPixel(size.X, size.Y, int64(r.Bytes))
		r.SavedPerSecond = (r.Ratio - 1) * float64(r.Bytes) / r.Seconds

		decoded, err := jpeg.DecodeWith(&file, &jpeg.DecodeOptions{RGBA: true, MaxPixels: math.MaxInt})
		psnr, psnrErr := metrics.PSNR(m, decoded)
		r.PSNR = psnr.RGB
		if err == nil && reference != nil {
			r.SSIMULACRA2, err = reference.SSIMULACRA2(decoded)
		}
		if err := cmp.Or(err, psnrErr); err != nil {
			return nil, err
		}
		measurements = append(measurements, r)
		if progress != nil {
			progress()
		}
	}
	return measurements, nil
}
