package metrics

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// ErrSize means that two pictures differ in size, or are too small for a measure.
var ErrSize = errors.New("metrics: wrong size")

func read(m image.Image) (raster.Source, error) {
	src, err := raster.New(m, color.RGBA{})
	if err != nil {
		return src, fmt.Errorf("metrics: invalid image: %w", err)
	}
	return src, nil
}

// readLike reads a picture that must have the given size.
func readLike(m image.Image, width, height int) (raster.Source, error) {
	src, err := read(m)
	if err == nil && (src.Width != width || src.Height != height) {
		err = fmt.Errorf("%w: the pictures are %dx%d and %dx%d", ErrSize, width, height, src.Width, src.Height)
	}
	return src, err
}

func readPair(a, b image.Image) (p, q raster.Source, err error) {
	p, err = read(a)
	if err == nil {
		q, err = readLike(b, p.Width, p.Height)
	}
	return p, q, err
}

// Channels holds a measure for each of JFIF's Y, Cb and Cr, unrounded and at
// full size, and for R, G and B together.
type Channels struct{ Y, Cb, Cr, RGB float64 }

// MSE returns the mean squared error.
func MSE(a, b image.Image) (Channels, error) {
	p, q, err := readPair(a, b)
	if err != nil {
		return Channels{}, err
	}
	// Each channel's error is linear in those of G, R - G and B - G, so the sums
	// of their six products give them all. The last two are exactly 0 for gray.
	var gg, rr, bb, gr, gb, rb int64
	rowA, rowB := p.Pixels(), q.Pixels()
	for y := range p.Height {
		for s, t := rowA(y), rowB(y); len(s) >= 4 && len(t) >= 4; s, t = s[4:], t[4:] {
			g := int64(s[1]) - int64(t[1])
			r, b := int64(s[0])-int64(t[0])-g, int64(s[2])-int64(t[2])-g
			gg, rr, bb, gr, gb, rb = gg+g*g, rr+r*r, bb+b*b, gr+g*r, gb+g*b, rb+r*b
		}
	}
	mean := func(g, r, b float64) float64 {
		sum := g*g*float64(gg) + r*r*float64(rr) + b*b*float64(bb) + 2*(g*r*float64(gr)+g*b*float64(gb)+r*b*float64(rb))
		return max(sum, 0) / float64(p.Width) / float64(p.Height)
	}
	return Channels{
		Y:   mean(1, 0.299, 0.114),
		Cb:  mean(0, -0.299/1.772, 0.886/1.772),
		Cr:  mean(0, 0.701/1.402, -0.114/1.402),
		RGB: (mean(1, 1, 0) + mean(1, 0, 0) + mean(1, 0, 1)) / 3,
	}, nil
}

// PSNR returns the peak signal-to-noise ratio in dB. It is +Inf for a channel
// that has no error.
func PSNR(a, b image.Image) (Channels, error) {
	mse, err := MSE(a, b)
	if err != nil {
		return Channels{}, err
	}
	return Channels{Decibels(mse.Y), Decibels(mse.Cb), Decibels(mse.Cr), Decibels(mse.RGB)}, nil
}

// Decibels turns a mean squared error into a PSNR, with the peak 255.
func Decibels(mse float64) float64 { return 10 * math.Log10(255*255/mse) }

// CompressionRatio compares a file's size with the picture's at a byte for each
// of its channels: 1 for gray, 3 for colour.
func CompressionRatio(width, height, channels int, fileBytes int64) float64 {
	return float64(width) * float64(height) * float64(channels) / float64(fileBytes)
}

// BitsPerPixel returns a file's size for each pixel.
func BitsPerPixel(width, height int, fileBytes int64) float64 {
	return 8 * float64(fileBytes) / float64(width) / float64(height)
}
