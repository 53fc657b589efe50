package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func convert(dst draw.Image, src image.Image) image.Image {
	draw.Draw(dst, dst.Bounds(), src, src.Bounds().Min, draw.Src)
	return dst
}

type subImager interface {
	SubImage(image.Rectangle) image.Image
}

// foreign hides an image's type. Its counter trips the race detector if two
// goroutines use it.
type foreign struct {
	image.Image
	calls *int
}

func (f foreign) At(x, y int) color.Color {
	*f.calls++
	return f.Image.At(x, y)
}

func randomYCbCr(r image.Rectangle, ratio image.YCbCrSubsampleRatio) *image.YCbCr {
	m, random := image.NewYCbCr(r, ratio), testpic.Random(int(ratio))
	for _, plane := range [][]byte{m.Y, m.Cb, m.Cr} {
		copy(plane, testpic.Bytes(random, len(plane)))
	}
	return m
}

// everyType returns a translucent picture in each of the standard library's types.
func everyType(r image.Rectangle) (all []image.Image) {
	veiled := (*image.NRGBA)(testpic.Scene(r.Dx(), r.Dy()))
	withAlpha := image.NewNYCbCrA(r, image.YCbCrSubsampleRatio420)
	for i := range withAlpha.A {
		veiled.Pix[4*i+3] = uint8(min(i%r.Dx()*6, 255))
		withAlpha.A[i], withAlpha.Y[i] = veiled.Pix[4*i+3], veiled.Pix[4*i]
	}
	for i := range withAlpha.Cb {
		withAlpha.Cb[i], withAlpha.Cr[i] = uint8(110+i%23), uint8(140-i%19)
	}
	for _, m := range []draw.Image{
		image.NewRGBA(r), image.NewNRGBA(r), image.NewRGBA64(r), image.NewNRGBA64(r), image.NewGray(r), image.NewGray16(r),
		image.NewAlpha(r), image.NewAlpha16(r), image.NewCMYK(r), image.NewPaletted(r, append(color.Palette{color.Transparent}, palette.WebSafe...)),
	} {
		all = append(all, convert(m, veiled))
	}
	return append(all, withAlpha)
}

func TestEveryImageTypeShowsWhatAtReturns(t *testing.T) {
	for _, whole := range everyType(image.Rect(-21, -9, 60, 150)) {
		sub := whole.(subImager).SubImage(image.Rect(-13, -5, 56, 141))
		for _, m := range []image.Image{whole, sub, foreign{sub, new(int)}} {
			for _, background := range []color.Color{nil, color.RGBA{255, 200, 0, 255}} {
				want := image.NewRGBA(m.Bounds())
				if background != nil {
					convert(want, image.NewUniform(background))
				}
				draw.Draw(want, want.Rect, m, want.Rect.Min, draw.Over)
				o := &jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444, Background: background, Workers: 3}
				require.Greater(t, testpic.PSNR(want, stdDecode(t, encode(t, m, o))), 46.0, "%T", m)
			}
		}
	}
}

func TestGrayImagesGiveGrayFiles(t *testing.T) {
	r := image.Rect(0, 0, 9, 9)
	for _, m := range []image.Image{image.NewGray(r), image.NewGray16(r)} {
		require.IsType(t, &image.Gray{}, stdDecode(t, encode(t, m, &jpeg.Options{Subsampling: jpeg.Subsample422})))
	}
}

// Any YCbCr image must give the file of its 4:4:4 equal, whichever path reads it.
func TestYCbCrAtAnyOriginAndRatio(t *testing.T) {
	for ratio := range image.YCbCrSubsampleRatio410 + 1 {
		whole := randomYCbCr(image.Rect(-50, -30, 90, 45), ratio)
		for _, r := range []image.Rectangle{
			whole.Rect, image.Rect(0, 0, 90, 45), image.Rect(4, 2, 83, 39), image.Rect(1, 3, 88, 44),
			image.Rect(-47, -29, -2, -1), image.Rect(-3, -3, 4, 4), image.Rect(7, 7, 8, 8),
		} {
			m, full := whole.SubImage(r).(*image.YCbCr), image.NewYCbCr(image.Rectangle{Max: r.Size()}, image.YCbCrSubsampleRatio444)
			for i := range full.Y {
				c := m.YCbCrAt(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
				full.Y[i], full.Cb[i], full.Cr[i] = c.Y, c.Cb, c.Cr
			}
			for _, s := range allSubsamplings {
				o := &jpeg.Options{Quality: 100, Subsampling: s}
				sameBytes(t, encode(t, full, o), encode(t, m, o), ratio, r, s)
			}
			// Most of these colours lie outside RGB, and would not survive a trip through it.
			got := stdDecode(t, encode(t, m, &jpeg.Options{Quality: 100, Subsampling: jpeg.Subsample444})).(*image.YCbCr)
			require.InDeltaSlice(t, full.Cb[:r.Dx()], got.Cb[:r.Dx()], 2)
		}
	}
}

func TestBadImagesWriteNothing(t *testing.T) {
	r := image.Rect(0, 0, 40, 40)
	shortChroma, shortAlpha := randomYCbCr(r, image.YCbCrSubsampleRatio420), image.NewNYCbCrA(r, image.YCbCrSubsampleRatio444)
	shortChroma.Cr, shortAlpha.A = shortChroma.Cr[:399], nil
	for cause, images := range map[string][]image.Image{
		"nil":   {nil, (*image.RGBA)(nil)},
		"empty": {&image.RGBA{}, image.NewGray(image.Rect(0, 0, 5, 0)), &image.Gray{Rect: image.Rectangle{Min: image.Pt(math.MaxInt, 0), Max: image.Pt(math.MinInt, 1)}}},
		"65535": {image.NewGray(image.Rect(0, 0, 65536, 1)), image.White},
		"Pix is too short": {
			&image.RGBA{Pix: make([]byte, 6400)[:6399], Stride: 160, Rect: r}, &image.NRGBA{Pix: make([]byte, 6400), Stride: -160, Rect: r},
			&image.Gray{Pix: make([]byte, 1600), Stride: math.MaxInt / 2, Rect: r}, &image.Paletted{Rect: r}, &image.CMYK{Rect: r},
			&image.RGBA64{Pix: make([]byte, 6400), Stride: 320, Rect: r}, shortChroma, shortAlpha,
		},
	} {
		for _, m := range images {
			var file bytes.Buffer
			err := jpeg.Encode(&file, m, nil)
			require.ErrorIs(t, err, jpeg.ErrImage, "%T", m)
			require.ErrorContains(t, err, cause)
			require.Zero(t, file.Len())
		}
	}
}

func TestIndexesBeyondThePaletteAreTransparent(t *testing.T) {
	m := &image.Paletted{Pix: []byte{0, 200}, Stride: 2, Rect: image.Rect(0, 0, 2, 1), Palette: color.Palette{nil}}
	require.Equal(t, color.Gray{255}, stdDecode(t, encode(t, m, &jpeg.Options{Gray: true, Background: color.White})).At(1, 0))
}
