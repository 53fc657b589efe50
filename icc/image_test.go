package icc

import (
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// unknown hides a picture's type.
type unknown struct{ image.Image }

func specimenNamed(name string) specimen {
	all := specimens()
	return all[slices.IndexFunc(all, func(s specimen) bool { return s.name == name })]
}

// pictures returns a part of a random picture of each type that fits a space.
func pictures(s Space) (all []image.Image) {
	r, random := image.Rect(2, 4, 40, 24), rand.New(rand.NewPCG(3, 4))
	canvases := map[Space][]draw.Image{
		Gray: {image.NewGray(r), image.NewGray16(r), image.NewRGBA(r), image.NewNRGBA(r), image.NewNRGBA64(r)},
		RGB:  {image.NewRGBA(r), image.NewNRGBA(r), image.NewRGBA64(r), image.NewNRGBA64(r), image.NewPaletted(r, palette.Plan9)},
		CMYK: {image.NewCMYK(r)},
	}
	for _, m := range canvases[s] {
		eachPixel(m, func(x, y int, _ color.Color) {
			v := random.Uint64()
			c := color.NRGBA64{uint16(v), uint16(v >> 16), uint16(v >> 32), uint16(v >> 48)}
			if s == Gray {
				c.G, c.B = c.R, c.R
			}
			m.Set(x, y, c)
		})
		all = append(all, m)
	}
	if s == RGB {
		m := image.NewNYCbCrA(r, image.YCbCrSubsampleRatio420)
		for _, plane := range [][]byte{m.Y, m.Cb, m.Cr, m.A} {
			for i := range plane {
				plane[i] = byte(random.Uint32())
			}
		}
		all = append(all, m, &m.YCbCr)
	}
	for i, m := range all {
		all[i] = m.(interface {
			SubImage(image.Rectangle) image.Image
		}).SubImage(r.Inset(3))
	}
	return all
}

// deviceValues returns a pixel's values from 0 to 1, apart from its alpha.
func deviceValues(c color.Color) (values []float64, alpha float64) {
	switch c := c.(type) {
	case color.CMYK:
		return []float64{float64(c.C) / 255, float64(c.M) / 255, float64(c.Y) / 255, float64(c.K) / 255}, 1
	case color.NRGBA64:
		return []float64{float64(c.R) / 65535, float64(c.G) / 65535, float64(c.B) / 65535}, float64(c.A) / 65535
	}
	r, g, b, a := c.RGBA()
	scale := float64(max(a, 1))
	return []float64{float64(r) / scale, float64(g) / scale, float64(b) / scale}, float64(a) / 65535
}

func TestImageConvertsEveryType(t *testing.T) {
	for _, s := range []specimen{specimenNamed("gray, gamma"), specimenNamed("RGB, gamma"), specimenNamed("lut16, press")} {
		tr, all := mustTransform(t, s.profile, s.space), pictures(s.space)
		for _, m := range all {
			out, err := tr.Image(m)
			require.NoError(t, err)
			require.Equal(t, m.Bounds(), out.Bounds())
			hidden, err := tr.Image(unknown{m})
			require.NoError(t, err)
			require.Equal(t, out, hidden, "%T", m)

			// A type that does not hold straight 8-bit values is rounded to them
			// first, and colours at the edge of sRGB magnify that.
			tolerance := 0.3
			switch m.(type) {
			case *image.Gray16, *image.RGBA64, *image.NRGBA64:
				tolerance = 0.02
			case *image.RGBA, *image.YCbCr, *image.NYCbCrA:
				tolerance = 0.5
			}
			var sum float64
			eachPixel(m, func(x, y int, c color.Color) {
				in, alpha := deviceValues(c)
				got, gotAlpha := deviceValues(out.At(x, y))
				require.InDelta(t, alpha, gotAlpha, 1e-9)
				for i, want := range s.exact(in...) {
					sum += alpha * max(255*got[i]-want, want-255*got[i])
				}
			})
			assert.Less(t, sum/float64(3*m.Bounds().Dx()*m.Bounds().Dy()), tolerance, "%s, %T", s.name, m)
		}
		assert.Equal(t, pictures(s.space), all, "the sources are unchanged")
	}
}

func TestImageRefusesAnotherSpace(t *testing.T) {
	r := image.Rect(0, 0, 1, 1)
	coloured := &image.RGBA{Pix: []byte{1, 2, 3, 255}, Stride: 4, Rect: r}
	for name, wrong := range map[string][]image.Image{
		"gray, function 3": {coloured, image.NewCMYK(r)},
		"RGB, gamma":       {image.NewGray(r), image.NewGray16(r), image.NewCMYK(r)},
		"lut16, press":     {coloured, image.NewGray(r)},
	} {
		s := specimenNamed(name)
		for _, m := range wrong {
			_, err := mustTransform(t, s.profile, s.space).Image(m)
			assert.ErrorIs(t, err, ErrWrongSpace, "%s, %T", name, m)
		}
	}
}

func TestImageCostsNothingForSRGB(t *testing.T) {
	m := image.NewRGBA(image.Rect(0, 0, 2, 2))
	out, err := mustTransform(t, matrixProfile(srgbToXYZ, srgbCurve), RGB).Image(m)
	require.NoError(t, err)
	assert.Same(t, m, out)
}

func TestImageRefusesWhatItCannotRead(t *testing.T) {
	tr, r := mustTransform(t, displayP3(), RGB), image.Rect(0, 0, 2, 2)
	for _, m := range []image.Image{
		nil,
		image.NewUniform(color.White),
		&image.RGBA{Pix: make([]byte, 15), Stride: 8, Rect: r},
		&image.NRGBA{Pix: make([]byte, 16), Stride: -8, Rect: r},
		&image.RGBA{Rect: image.Rectangle{Min: r.Max}},
		&image.YCbCr{Y: make([]byte, 4), YStride: 2, CStride: 2, Rect: r},
		image.NewPaletted(r, nil),
	} {
		_, err := tr.Image(m)
		assert.Error(t, err, "%T", m)
	}
	out, err := tr.Image(image.NewNRGBA(image.Rect(0, 0, 0, 5)))
	require.NoError(t, err)
	assert.True(t, out.Bounds().Empty())
}
