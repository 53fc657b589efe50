package planar

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// full is the largest level of 16 bits.
const full = 0xFFFF

// A pixel is the levels of up to four components.
type pixel [4]int64

// A rowFunc fills dst with row y.
type rowFunc func(dst []pixel, y int)

// A Source is an image whose extents have been checked, to be read with all its bits.
type Source struct {
	raster.Source
	// ColorSpace is Gray, RGB or CMYK, and Precision 8 or 16: what holds the image without loss.
	ColorSpace frame.ColorSpace
	Precision  int

	image      image.Image
	background color.Color
}

// NewSource checks an image. Its transparent pixels will lie on the background, which is black if nil.
func NewSource(m image.Image, background color.Color) (*Source, error) {
	if background == nil {
		background = color.Black
	}
	rows, err := raster.New(m, raster.Color(background))
	if err != nil {
		return nil, fault.Image("%v", err)
	}
	s := &Source{Source: rows, ColorSpace: frame.RGB, Precision: 8, image: m, background: background}
	switch m.ColorModel() {
	case color.GrayModel:
		s.ColorSpace = frame.Gray
	case color.Gray16Model:
		s.ColorSpace, s.Precision = frame.Gray, 16
	case color.RGBA64Model, color.NRGBA64Model, color.Alpha16Model:
		s.Precision = 16
	case color.CMYKModel:
		s.ColorSpace = frame.CMYK
	}
	return s, nil
}

// rgbRows reads R, G and B with 16 bits.
func (s *Source) rgbRows() rowFunc {
	if s.Precision == 16 || s.Foreign {
		return s.deepRows()
	}
	pixels := s.Pixels()
	return func(dst []pixel, y int) {
		row := pixels(y)
		for x := range dst {
			dst[x] = pixel{widen(row[4*x]), widen(row[4*x+1]), widen(row[4*x+2])}
		}
	}
}

func widen(level uint8) int64 { return int64(level) * 0x101 }

func (s *Source) deepRows() rowFunc {
	at := func(x, y int) color.RGBA64 { return color.RGBA64Model.Convert(s.at(x, y)).(color.RGBA64) }
	// A foreign type may have inherited RGBA64At, and replaced only At.
	if m, ok := s.image.(image.RGBA64Image); ok && !s.Foreign {
		at = m.RGBA64At
	}
	origin := s.image.Bounds().Min
	r, g, b, _ := s.background.RGBA()
	return func(dst []pixel, y int) {
		for x := range dst {
			c := at(origin.X+x, origin.Y+y)
			dst[x] = pixel{over(c.R, c.A, r), over(c.G, c.A, g), over(c.B, c.A, b)}
		}
	}
}

// at takes a missing colour to be transparent.
func (s *Source) at(x, y int) color.Color {
	if c := s.image.At(x, y); c != nil {
		return c
	}
	return color.Transparent
}

// over lays a premultiplied level on the background's.
func over(level, alpha uint16, background uint32) int64 {
	return min(int64(level)+(int64(background)*int64(full-alpha)+full/2)/full, full)
}

// inkRows reads C, M, Y and K with 16 bits, where 0 is no ink.
func (s *Source) inkRows() rowFunc {
	if s.ColorSpace != frame.CMYK {
		rgb := s.rgbRows()
		return func(dst []pixel, y int) {
			rgb(dst, y)
			for x := range dst {
				dst[x] = inksOf(dst[x])
			}
		}
	}
	at := func(x, y int) color.CMYK { return color.CMYKModel.Convert(s.at(x, y)).(color.CMYK) }
	if m, ok := s.image.(*image.CMYK); ok {
		at = m.CMYKAt
	}
	origin := s.image.Bounds().Min
	return func(dst []pixel, y int) {
		for x := range dst {
			c := at(origin.X+x, origin.Y+y)
			dst[x] = pixel{widen(c.C), widen(c.M), widen(c.Y), widen(c.K)}
		}
	}
}

// inksOf inverts the plain formula R = (1 - C)(1 - K), with as much black as possible.
func inksOf(rgb pixel) (inks pixel) {
	light := max(rgb[0], rgb[1], rgb[2])
	for i := 0; i < 3 && light > 0; i++ {
		inks[i] = ((light-rgb[i])*full + light/2) / light
	}
	inks[3] = full - light
	return inks
}

// ycbcrRows reads the 8-bit samples of a YCbCr image as they are.
func (s *Source) ycbcrRows() rowFunc {
	cb, cr := make([]byte, s.Width), make([]byte, s.Width)
	return func(dst []pixel, y int) {
		raster.FullChroma(cb, cr, s.YCbCr, 0, y)
		for x, luma := range raster.LumaPlane(s.YCbCr).Row(y) {
			dst[x] = pixel{int64(luma), int64(cb[x]), int64(cr[x])}
		}
	}
}
