package icc

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
)

// Image returns a picture in sRGB with the bounds of m, which is not changed.
// If the transform is the identity, that is m itself. Otherwise it is a new
//
//   - [image.Gray] or [image.Gray16] for a gray picture of that depth,
//   - [image.RGBA] for an RGBA, YCbCr or CMYK picture,
//   - [image.NRGBA64] for any other with a 16-bit colour model, and
//   - [image.NRGBA] for the rest.
//
// Colours are converted apart from their alpha. The error wraps [ErrWrongSpace]
// if m is in another space than the profile. A gray profile fits any picture
// whose pixels are all gray, since Go has no type for gray with alpha.
func (t *Transform) Image(m image.Image) (image.Image, error) {
	if err := checkExtent(m); err != nil {
		return nil, err
	}
	model := m.ColorModel()
	space := RGB
	switch model {
	case color.GrayModel, color.Gray16Model:
		space = Gray
	case color.CMYKModel:
		space = CMYK
	}
	grayAsRGB := space == RGB && t.space == Gray && allGray(m)
	if t.space != space && t.space != 0 && !grayAsRGB {
		return nil, fmt.Errorf("%w: it is for %v, and the picture is %v", ErrWrongSpace, t.space, space)
	}
	if t.Identity() {
		return m, nil
	}
	switch model {
	case color.GrayModel:
		return t.grayImage(m), nil
	case color.Gray16Model:
		return t.gray16Image(m), nil
	case color.CMYKModel:
		return t.cmykImage(m), nil
	case color.RGBAModel, color.YCbCrModel:
		return t.premultipliedImage(m), nil
	case color.RGBA64Model, color.NRGBA64Model:
		return t.deepImage(m), nil
	}
	return t.straightImage(m), nil
}

// eachPixel visits a picture's pixels row by row.
func eachPixel(m image.Image, visit func(x, y int, c color.Color)) {
	b := m.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			visit(x, y, m.At(x, y))
		}
	}
}

func allGray(m image.Image) bool {
	gray := true
	eachPixel(m, func(_, _ int, c color.Color) {
		r, g, b, _ := c.RGBA()
		gray = gray && r == g && g == b
	})
	return gray
}

// copyRows fills dst with rows of rowSize bytes that lie stride apart in src.
func copyRows(dst []byte, rowSize int, src []byte, stride int) {
	for y := 0; y*rowSize < len(dst); y++ {
		copy(dst[y*rowSize:][:rowSize], src[y*stride:])
	}
}

func (t *Transform) grayImage(m image.Image) *image.Gray {
	out := image.NewGray(m.Bounds())
	if in, ok := m.(*image.Gray); ok {
		copyRows(out.Pix, out.Stride, in.Pix, in.Stride)
	} else {
		eachPixel(m, out.Set)
	}
	t.Convert(out.Pix, out.Pix)
	return out
}

func (t *Transform) cmykImage(m image.Image) *image.RGBA {
	ink := image.NewCMYK(m.Bounds())
	if in, ok := m.(*image.CMYK); ok {
		copyRows(ink.Pix, ink.Stride, in.Pix, in.Stride)
	} else {
		eachPixel(m, ink.Set)
	}
	t.Convert(ink.Pix, ink.Pix)
	return &image.RGBA{Pix: ink.Pix, Stride: ink.Stride, Rect: ink.Rect}
}

func (t *Transform) straightImage(m image.Image) *image.NRGBA {
	out := image.NewNRGBA(m.Bounds())
	if in, ok := m.(*image.NRGBA); ok {
		copyRows(out.Pix, out.Stride, in.Pix, in.Stride)
	} else {
		eachPixel(m, out.Set)
	}
	t.convertRGBA(out.Pix)
	return out
}

// convertRGBA is Convert for four bytes a pixel, under a gray profile too.
func (t *Transform) convertRGBA(pix []byte) {
	if t.space != Gray {
		t.Convert(pix, pix)
		return
	}
	for i := 0; i < len(pix); i += 4 {
		level := t.gray[pix[i]]
		pix[i], pix[i+1], pix[i+2] = level, level, level
	}
}

func (t *Transform) premultipliedImage(m image.Image) *image.RGBA {
	out := image.NewRGBA(m.Bounds())
	draw.Draw(out, out.Rect, m, out.Rect.Min, draw.Src)
	if out.Opaque() {
		t.convertRGBA(out.Pix)
		return out
	}
	eachSample := func(f func(sample, alpha int) int) {
		for i := 0; i < len(out.Pix); i += 4 {
			for j := i; j < i+3; j++ {
				out.Pix[j] = byte(f(int(out.Pix[j]), int(out.Pix[i+3])))
			}
		}
	}
	eachSample(func(sample, alpha int) int { return min((sample*255+alpha/2)/max(alpha, 1), 255) })
	t.convertRGBA(out.Pix)
	eachSample(func(sample, alpha int) int { return (sample*alpha + 127) / 255 })
	return out
}

func (t *Transform) gray16Image(m image.Image) *image.Gray16 {
	out := image.NewGray16(m.Bounds())
	eachPixel(m, out.Set)
	t.convert16(out.Pix, 2, 1)
	return out
}

func (t *Transform) deepImage(m image.Image) *image.NRGBA64 {
	out := image.NewNRGBA64(m.Bounds())
	eachPixel(m, out.Set)
	t.convert16(out.Pix, 8, 3)
	return out
}

// convert16 converts the first channels of big-endian pixels of size bytes.
func (t *Transform) convert16(pix []byte, size, channels int) {
	buffer := chunks.Get().(*chunk)
	defer chunks.Put(buffer)
	last := t.space.channels() - 1 // under a gray profile, one result serves all channels
	for len(pix) > 0 {
		colours := buffer[:min(len(buffer), len(pix)/size)]
		for i := range colours {
			for c := range channels {
				colours[i][c] = float32(u16(pix[i*size+2*c:])) / 0xFFFF
			}
		}
		t.toLight().apply(colours)
		for i := range colours {
			for c := range channels {
				binary.BigEndian.PutUint16(pix[i*size+2*c:], encode16(colours[i][min(c, last)]))
			}
		}
		pix = pix[size*len(colours):]
	}
}
