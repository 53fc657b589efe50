// Package pnm reads a PPM, PGM or PBM file, binary or plain, into a picture of 8 or
// 16 bits, and writes a picture as a binary PPM or PGM.
package pnm

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"math"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Format reads PPM, PGM and PBM files.
var Format = formats.New("pnm", open)

var be = binary.BigEndian

func open(s *formats.Source, file *formats.Header) (formats.Decoder, error) {
	h, err := readHeader(s)
	if err != nil {
		return nil, err
	}
	file.Gray, file.Precision = h.channels == 1, h.precision()
	return h, cmp.Or(s.Admit(file, h.width, h.height), s.Need(h.offset+h.leastLen()))
}

func (h *header) staysDeep(o formats.Options) bool { return o.Deep && h.precision() > 8 }

func (h *header) isLazy(o formats.Options) bool {
	return o.Lazy && !h.isPlain && h.channels == 3 && h.maxval == math.MaxUint8
}

func (h *header) Memory(o formats.Options) int64 {
	samples, rows := h.width*h.height, h.rowsMemory()
	if h.channels == 3 {
		samples *= 4
	}
	switch {
	case h.isLazy(o):
		return 0
	case h.staysDeep(o):
		return 2*samples + rows
	}
	return formats.PagesMemory(samples) + rows
}

func (h *header) Decode(s *formats.Source, o formats.Options) (p *formats.Picture, err error) {
	if h.isLazy(o) {
		return s.Lazy(h.width, h.height, h.offset, h.stride(), formats.FromRGB), nil
	}
	p, white := new(formats.Picture), h.maxval
	if full := int64(1)<<h.precision() - 1; o.Exact && white != full {
		p.Remarks = []string{fmt.Sprintf("its samples keep their numbers, but white is now %d in place of %d, so it will look darker", full, white)}
		white = full
	}
	switch {
	case h.isBitmap && !h.isPlain:
		p.Image, err = h.readPacked(s)
	case h.staysDeep(o):
		p.Image, err = h.readDeep(s, uint32(white))
	default:
		p.Image, err = h.read(s, int(white))
	}
	return p, err
}

// read scales samples so that white becomes 255.
func (h *header) read(s *formats.Source, white int) (picture image.Image, err error) {
	var pix []byte
	convert := formats.FromRGB
	if h.channels == 1 {
		m := formats.NewGray(int(h.width), int(h.height))
		picture, pix, convert = m, m.Pix, func(dst, src []byte) { copy(dst, src) }
	} else {
		m := formats.NewRGBA(int(h.width), int(h.height))
		picture, pix = m, m.Pix
	}
	levels, rowLen := levelsFor(white)[:h.maxval+1], len(pix)/int(h.height)
	var invalid atomic.Bool
	err = h.rows(s, func(y int, row []byte) {
		if h.maxval != math.MaxUint8 && !scale(row, levels) {
			invalid.Store(true)
		}
		convert(pix[y*rowLen:][:rowLen], row)
	})
	if err == nil && invalid.Load() {
		err = h.rangeError()
	}
	return picture, err
}

func (h *header) rangeError() error {
	return fmt.Errorf("a sample is over the maximum of %d", h.maxval)
}

// readDeep reads samples of two bytes, and stretches them so that white becomes 65535.
func (h *header) readDeep(s *formats.Source, white uint32) (image.Image, error) {
	r, channels, pixelLen := image.Rect(0, 0, int(h.width), int(h.height)), int(h.channels), 2
	if channels == 3 {
		pixelLen = 8
	}
	stride := r.Dx() * pixelLen
	pix := bytes.Repeat([]byte{0xff}, stride*r.Dy()) // opaque
	var invalid atomic.Bool
	err := h.rows(s, func(y int, row []byte) {
		for x := range r.Dx() {
			for c := range channels {
				v := uint32(be.Uint16(row[2*(x*channels+c):]))
				if int64(v) > h.maxval {
					invalid.Store(true)
				}
				be.PutUint16(pix[y*stride+x*pixelLen+2*c:], uint16(formats.Rescale(v, white, math.MaxUint16)))
			}
		}
	})
	if err == nil && invalid.Load() {
		err = h.rangeError()
	}
	if channels == 3 {
		return &image.RGBA64{Pix: pix, Stride: stride, Rect: r}, err
	}
	return &image.Gray16{Pix: pix, Stride: stride, Rect: r}, err
}

// levelsFor returns the 8-bit level of each sample value.
func levelsFor(maxval int) []byte {
	levels := make([]byte, maxval+1)
	for v := range levels {
		levels[v] = byte((v*255 + maxval/2) / maxval)
	}
	return levels
}

// scale leaves a row's 8-bit levels at its start, and reports whether every sample had one.
func scale(row, levels []byte) bool {
	size := 1
	if len(levels) > 256 {
		size = 2
	}
	for i := range len(row) / size {
		v := int(row[i*size])
		if size == 2 {
			v = v<<8 | int(row[2*i+1])
		}
		if v >= len(levels) {
			return false
		}
		row[i] = levels[v]
	}
	return true
}
