package imagefile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"math"
	"math/bits"
	"sync/atomic"
)

type pnmHeader struct {
	channels              int64
	width, height, maxval int64
	offset                int64 // of the samples
}

// readPNM reads a binary PPM or PGM, scaling its samples to 8 or 16 bits.
func readPNM(s *source) (*File, error) {
	h, err := readPNMHeader(s)
	if err != nil {
		return nil, err
	}
	if err := s.admit(h.width, h.height); err != nil {
		return nil, err
	}
	stride := h.width * h.channels
	if h.maxval > math.MaxUint8 {
		stride *= 2
	}
	if err := s.need(h.offset + stride*h.height); err != nil {
		return nil, err
	}

	var (
		f       File
		pix     []byte
		convert func(dst, src []byte)
	)
	f.Precision = bits.Len64(uint64(h.maxval))
	white := h.maxval
	if full := int64(1)<<f.Precision - 1; s.options.Exact && white != full {
		f.remark(fmt.Sprintf("its samples keep their numbers, but white is now %d in place of %d, so it will look darker", full, white))
		white = full
	}
	if s.options.Deep && f.Precision > 8 {
		f.Image, err = readDeepPNM(s, h, uint32(white))
		return &f, err
	}
	isRGB24 := h.channels == 3 && h.maxval == math.MaxUint8
	if isRGB24 && s.options.Lazy {
		s.lazyPicture(&f, h.width, h.height, h.offset, stride, fromRGB)
		return &f, nil
	}
	if h.channels == 1 {
		m := newGray(int(h.width), int(h.height))
		f.Image, pix, convert = m, m.Pix, func(dst, src []byte) { copy(dst, src) }
	} else {
		m := newRGBA(int(h.width), int(h.height))
		f.Image, pix, convert = m, m.Pix, fromRGB
	}
	levels, rowLen := pnmLevels(int(white))[:h.maxval+1], len(pix)/int(h.height)
	var invalid atomic.Bool
	err = s.rows(h.offset, int(stride), int(h.height), func(y int, row []byte) {
		if h.maxval != math.MaxUint8 && !scalePNM(row, levels) {
			invalid.Store(true)
		}
		convert(pix[y*rowLen:][:rowLen], row)
	})
	if err == nil && invalid.Load() {
		err = h.rangeError()
	}
	return &f, err
}

func (h *pnmHeader) rangeError() error {
	return fmt.Errorf("a sample is over the maximum of %d", h.maxval)
}

// readDeepPNM reads samples of two bytes, and stretches them so that white becomes 65535.
func readDeepPNM(s *source, h *pnmHeader, white uint32) (image.Image, error) {
	r, channels, pixelLen := image.Rect(0, 0, int(h.width), int(h.height)), int(h.channels), 2
	if channels == 3 {
		pixelLen = 8
	}
	stride := r.Dx() * pixelLen
	pix := bytes.Repeat([]byte{0xff}, stride*r.Dy()) // opaque
	var invalid atomic.Bool
	err := s.rows(h.offset, 2*channels*r.Dx(), r.Dy(), func(y int, row []byte) {
		for x := range r.Dx() {
			for c := range channels {
				v := uint32(be.Uint16(row[2*(x*channels+c):]))
				if int64(v) > h.maxval {
					invalid.Store(true)
				}
				be.PutUint16(pix[y*stride+x*pixelLen+2*c:], uint16(rescale(v, white, math.MaxUint16)))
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

// pnmLevels returns the 8-bit level of each sample value.
func pnmLevels(maxval int) []byte {
	levels := make([]byte, maxval+1)
	for v := range levels {
		levels[v] = byte((v*255 + maxval/2) / maxval)
	}
	return levels
}

// scalePNM leaves a row's 8-bit levels at its start, and reports whether every sample had one.
func scalePNM(row, levels []byte) bool {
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

func readPNMHeader(s *source) (*pnmHeader, error) {
	stream := s.stream()
	r := bufio.NewReader(stream)
	h := &pnmHeader{channels: 3}
	var signature [2]byte
	if _, err := r.Read(signature[:]); err != nil {
		return nil, err
	}
	if signature[1] == '5' {
		h.channels = 1
	}
	for _, field := range []*int64{&h.width, &h.height, &h.maxval} {
		var err error
		*field, err = readPNMNumber(r)
		if err != nil {
			return nil, err
		}
	}
	if h.maxval < 1 || h.maxval > math.MaxUint16 {
		return nil, fmt.Errorf("the maximum sample is %d, not 1 to 65535", h.maxval)
	}
	h.offset = stream.offset - int64(r.Buffered())
	return h, nil
}

// readPNMNumber reads a number and the one white space that ends it. A comment
// counts as the line break that ends it.
func readPNMNumber(r *bufio.Reader) (int64, error) {
	var n int64
	for started, inComment := false, false; ; {
		c, err := r.ReadByte()
		endsLine := c == '\n' || c == '\r'
		isSpace := c == ' ' || '\t' <= c && c <= '\r'
		switch {
		case err != nil:
			return 0, err
		case c == '#', inComment && !endsLine:
			inComment = true
		case isSpace:
			if started {
				return n, nil
			}
			inComment = false
		case c < '0' || c > '9':
			return 0, fmt.Errorf("the header has %q in place of a number", c)
		case n >= math.MaxInt64/10:
			return 0, errors.New("a number in the header is too long")
		default:
			n, started = n*10+int64(c-'0'), true
		}
	}
}
