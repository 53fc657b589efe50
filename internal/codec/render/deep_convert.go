package render

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// A deepConverter converts colour at the samples' own precision, and then scales to the picture's full range.
type deepConverter struct {
	space     frame.ColorSpace
	model     color.Model
	most      int64  // of a sample
	scale     uint64 // from that to the most of the picture, with 32 fraction bits
	plainCMYK bool
	profile   *icc.Transform
}

func newDeepConverter(p *Plan, o *Options) *deepConverter {
	c := &deepConverter{space: p.space, model: p.Model, most: 1<<p.bits - 1, plainCMYK: o.PlainCMYK, profile: o.Profile}
	full := uint64(math.MaxUint16)
	if p.Model == color.RGBAModel {
		full = math.MaxUint8
	}
	c.scale = (full<<32 + uint64(c.most)/2) / uint64(c.most)
	return c
}

func (c *deepConverter) scaled(v int64) uint16 {
	return uint16((uint64(min(max(v, 0), c.most))*c.scale + 1<<31) >> 32)
}

// colorAt returns R, G and B, or for four components the inks.
func (c *deepConverter) colorAt(samples *[4][]uint16, x int) (v [4]int64) {
	for i := range c.space.Components() {
		v[i] = int64(samples[i][x])
	}
	switch c.space {
	case frame.Gray:
		v[1], v[2] = v[0], v[0]
	case frame.YCbCr, frame.YCCK: // the matrix of T.871 clause 7, with 20 fraction bits
		y, cb, cr := v[0]<<20+1<<19, v[1]-(c.most+1)/2, v[2]-(c.most+1)/2
		v[0], v[1], v[2] = (y+1470104*cr)>>20, (y-360853*cb-748826*cr)>>20, (y+1858077*cb)>>20
	}
	for i := 0; i < 4 && samples[3] != nil; i++ {
		// YCCK's inversion and Adobe's cancel in C, M and Y.
		if inverted := c.space == frame.CMYK || i == 3; inverted != c.plainCMYK {
			v[i] = c.most - v[i]
		}
		v[i] = min(max(v[i], 0), c.most)
	}
	return v
}

func (c *deepConverter) convertRow(dst []byte, samples *[4][]uint16) {
	switch c.model {
	case color.Gray16Model:
		c.convertGray(dst, samples[0])
		if c.profile != nil {
			c.applyProfile(&image.Gray16{Pix: dst, Stride: len(dst), Rect: image.Rect(0, 0, len(dst)/2, 1)})
		}
	case color.RGBA64Model:
		for x := range samples[0] {
			v := c.withoutBlack(c.colorAt(samples, x))
			binary.BigEndian.PutUint64(dst[8*x:], uint64(c.scaled(v[0]))<<48|uint64(c.scaled(v[1]))<<32|uint64(c.scaled(v[2]))<<16|0xFFFF)
		}
		if c.profile != nil {
			c.applyProfile(&image.RGBA64{Pix: dst, Stride: len(dst), Rect: image.Rect(0, 0, len(dst)/8, 1)})
		}
	default:
		c.convertRGBA(dst, samples)
	}
}

func (c *deepConverter) convertGray(dst []byte, gray []uint16) {
	// At 16 bits there is nothing to scale.
	dst = dst[:2*len(gray)]
	if c.most == math.MaxUint16 && bigEndianVector(dst, gray) {
		return
	}
	for x, v := range gray {
		binary.BigEndian.PutUint16(dst[2*x:], c.scaled(int64(v)))
	}
}

func (c *deepConverter) convertRGBA(dst []byte, samples *[4][]uint16) {
	keepsInks := samples[3] != nil && c.profile != nil
	for x := range samples[0] {
		v := c.colorAt(samples, x)
		if !keepsInks {
			v = c.withoutBlack(v)
		}
		for i, level := range v {
			dst[4*x+i] = uint8(c.scaled(level))
		}
	}
	switch {
	case c.profile == nil:
	case c.space == frame.Gray:
		for pixel := range slices.Chunk(dst, 4) {
			c.profile.Convert(pixel[:3], pixel[:3])
		}
	default:
		c.profile.Convert(dst, dst)
	}
}

// withoutBlack returns opaque RGBA. Inks go by the plain formula R = (1 - C)(1 - K).
func (c *deepConverter) withoutBlack(v [4]int64) [4]int64 {
	for i := 0; i < 3 && c.space.Components() == 4; i++ {
		v[i] = ((c.most-v[i])*(c.most-v[3]) + c.most/2) / c.most
	}
	v[3] = c.most
	return v
}

// applyProfile converts a row of 16-bit pixels, which row holds as an image.
func (c *deepConverter) applyProfile(row draw.Image) {
	if converted, err := c.profile.Image(row); err == nil { // its colour space has been checked
		draw.Draw(row, row.Bounds(), converted, image.Point{}, draw.Src)
	}
}
