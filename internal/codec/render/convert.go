package render

import (
	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// This file is the last stage. A row of each component goes in, and a row of pixels comes out.
// T.81 knows nothing of colour: YCbCr is that of JFIF (T.871 clause 7), and inks are Adobe's.

// copier is the converter for a plane that holds one component.
type copier struct{}

func (copier) convertRow(dst []byte, samples *[4][]uint8) { copy(dst, samples[0]) }

// A colorConverter makes rows of RGBA or CMYK from full rows of all components.
type colorConverter struct {
	space     frame.ColorSpace
	toRGBA    bool
	plainCMYK bool
	profile   *icc.Transform // of an RGB or CMYK picture, or nil
}

func (c *colorConverter) convertRow(dst []byte, samples *[4][]uint8) {
	switch c.space {
	case frame.YCbCr, frame.YCCK:
		// YCCK's inversion and Adobe's cancel, so this gives C, M and Y.
		colorspace.YCbCrToRGBA(dst, samples[0], samples[1], samples[2])
	case frame.Gray:
		spreadGray(dst, samples[0])
	case frame.RGB:
		interleave(dst, samples[0], samples[1], samples[2], 0)
	case frame.CMYK:
		interleave(dst, samples[0], samples[1], samples[2], 0xFF)
	}
	for x, k := range samples[3] {
		dst[4*x+3] = ^k
	}
	if c.plainCMYK && samples[3] != nil {
		for i := range dst {
			dst[i] = ^dst[i]
		}
	}
	switch {
	case c.profile != nil:
		c.profile.Convert(dst, dst)
	case samples[3] != nil && c.toRGBA:
		colorspace.CMYKToRGBA(dst, dst)
	}
}

// A grayProfile applies a colour profile to the rows of another scaler.
type grayProfile struct {
	scaler[uint8]
	profile *icc.Transform
}

func (g *grayProfile) row(s *rowScratch[uint8], src *rows[uint8], y int) []uint8 {
	row := g.scaler.row(s, src, y)
	g.profile.Convert(s.buffer[:len(row)], row)
	return s.buffer[:len(row)]
}
