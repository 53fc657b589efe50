package tiff

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"slices"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// A picture collects unpacked rows in the layout of package image.
type picture struct {
	*form
	order     binary.ByteOrder
	palette   color.Palette
	pix       []byte
	channels  int // 1 or 4
	sampleLen int // 1 or 2 bytes

	inkAlpha *image.Alpha // the fifth channel of CMYK, or nil
}

func (t *form) channels() int {
	if t.colors == 1 && t.alpha == 0 {
		return 1
	}
	return 4
}

func (t *form) sampleLen() int {
	if t.depth > 8 && t.photometric != colorsInks {
		return 2
	}
	return 1
}

func (t *form) pictureLen() int { return t.width * t.height * t.channels() * t.sampleLen() }

func (t *form) inkAlphaLen() int {
	if t.photometric != colorsInks || t.alpha == 0 {
		return 0
	}
	return t.width * t.height
}

// readPalette returns nil for a picture that needs none.
func (t *form) readPalette(d *directory) (color.Palette, error) {
	if t.photometric != colorsPalette {
		return nil, nil
	}
	// All reds come first, then the greens and the blues.
	levels := d.numbers(tagColorMap, 3*256)
	n := len(levels) / 3
	if n == 0 {
		return nil, cmp.Or(d.err, errors.New("the palette is missing"))
	}
	palette := make(color.Palette, 1<<t.depth)
	for i := range palette {
		palette[i] = color.Black
		if i < n {
			palette[i] = color.RGBA64{uint16(levels[i]), uint16(levels[n+i]), uint16(levels[2*n+i]), 0xffff}
		}
	}
	return palette, nil
}

func (p *page) newPicture() *picture {
	m := &picture{
		form: p.form, order: p.directory.order, palette: slices.Clone(p.palette),
		pix: pages.Make[byte](p.pictureLen()), channels: p.channels(), sampleLen: p.sampleLen(),
	}
	if p.inkAlphaLen() > 0 {
		m.inkAlpha = image.NewAlpha(image.Rect(0, 0, p.width, p.height))
	}
	return m
}

// store takes the first n pixels of a part's row, which starts at (x, y).
func (p *picture) store(row []byte, plane, x, y, n int) {
	step, pixelLen := p.partSamples(), p.channels*p.sampleLen
	if p.isPredicted {
		p.addDifferences(row, step)
	}
	dst := p.pix[(y*p.width+x)*pixelLen:][:n*pixelLen]
	isBytes := p.depth == 8 && p.planes == 1 && p.photometric != whiteIsZero
	hasNoOtherSamples := p.samples == p.colors || p.samples == p.alphaAt+1 && p.alphaAt == 3 && p.colors == 3
	switch {
	case isBytes && hasNoOtherSamples && step == 3:
		formats.FromRGB(dst, row)
	case isBytes && hasNoOtherSamples:
		copy(dst, row)
	default:
		for i := range step {
			switch sample := plane + i; {
			case sample < p.colors:
				p.storeChannel(dst[sample*p.sampleLen:], pixelLen, row, i, p.photometric == whiteIsZero)
			case sample == p.alphaAt && p.inkAlpha != nil:
				p.storeChannel(p.inkAlpha.Pix[y*p.width+x:][:n], 1, row, i, false)
			case sample == p.alphaAt:
				p.storeChannel(dst[3*p.sampleLen:], pixelLen, row, i, false)
			}
		}
	}
}

// addDifferences undoes the horizontal predictor in a row of step samples a pixel.
func (p *picture) addDifferences(row []byte, step int) {
	if p.depth == 8 {
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
		return
	}
	for i := 2 * step; i < len(row); i += 2 {
		p.order.PutUint16(row[i:], p.order.Uint16(row[i:])+p.order.Uint16(row[i-2*step:]))
	}
}

// storeChannel stretches one sample of each pixel, from the row's sample i on, to the range of a channel.
func (p *picture) storeChannel(dst []byte, pixelLen int, row []byte, i int, invert bool) {
	step, from, to := p.partSamples(), uint32(1)<<p.depth-1, uint32(1)<<(8*p.sampleLen)-1
	for at := 0; at < len(dst); at, i = at+pixelLen, i+step {
		v := p.sample(row, i)
		if invert {
			v = from - v
		}
		if from != to && p.palette == nil {
			v = formats.Rescale(v, from, to)
		}
		if p.sampleLen == 2 {
			binary.BigEndian.PutUint16(dst[at:], uint16(v))
		} else {
			dst[at] = byte(v)
		}
	}
}

// sample returns a row's sample i. Only 16-bit samples follow the file's byte order.
func (p *picture) sample(row []byte, i int) uint32 {
	if p.depth == 16 {
		return uint32(p.order.Uint16(row[2*i:]))
	}
	start, end := i*p.depth, (i+1)*p.depth
	var v uint32
	for _, b := range row[start/8 : (end+7)/8] {
		v = v<<8 | uint32(b)
	}
	return v >> (-end & 7) & (1<<p.depth - 1)
}

// divideInks undoes associated alpha, since a profile is for the inks as they would be printed.
func (p *picture) divideInks() {
	for i, alpha := range p.inkAlpha.Pix {
		if alpha == 0 || alpha == 0xff {
			continue
		}
		inks := p.pix[4*i:][:4]
		for c, ink := range inks {
			inks[c] = byte(formats.Rescale(uint32(min(ink, alpha)), uint32(alpha), 0xff))
		}
	}
}

// finish fills the channels that no sample stands for, and returns the picture.
func (p *picture) finish() image.Image {
	r, n, isDeep := image.Rect(0, 0, p.width, p.height), p.sampleLen, p.sampleLen == 2
	stride := p.width * p.channels * n
	switch {
	case p.palette != nil:
		return &image.Paletted{Pix: p.pix, Stride: stride, Rect: r, Palette: p.palette}
	case p.photometric == colorsInks:
		if p.alpha == associatedAlpha {
			p.divideInks()
		}
		return &image.CMYK{Pix: p.pix, Stride: stride, Rect: r}
	case p.channels == 1 && isDeep:
		return &image.Gray16{Pix: p.pix, Stride: stride, Rect: r}
	case p.channels == 1:
		return &image.Gray{Pix: p.pix, Stride: stride, Rect: r}
	case p.colors == 1:
		for pixel := p.pix; len(pixel) > 0; pixel = pixel[4*n:] {
			copy(pixel[n:], pixel[:n])
			copy(pixel[2*n:], pixel[:n])
		}
	case p.alpha == 0:
		for at := 3 * n; at < len(p.pix); at += 4 * n {
			p.pix[at], p.pix[at+n-1] = 0xff, 0xff
		}
	}
	switch isStraight := p.alpha == straightAlpha; {
	case isStraight && isDeep:
		return &image.NRGBA64{Pix: p.pix, Stride: stride, Rect: r}
	case isStraight:
		return &image.NRGBA{Pix: p.pix, Stride: stride, Rect: r}
	case isDeep:
		return &image.RGBA64{Pix: p.pix, Stride: stride, Rect: r}
	}
	return &image.RGBA{Pix: p.pix, Stride: stride, Rect: r}
}
