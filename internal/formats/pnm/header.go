package pnm

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/jpegkit/jpegkit/internal/formats"
)

type header struct {
	isPlain               bool // the samples are text
	isBitmap              bool // PBM: a sample is one bit, and 1 is black
	channels              int64
	width, height, maxval int64
	offset                int64 // of the samples
}

func readHeader(s *formats.Source) (*header, error) {
	signature, err := s.Bytes(0, 2)
	if err != nil {
		return nil, err
	}
	h := &header{isPlain: signature[1] <= '3', channels: 1, maxval: 1}
	fields := []*int64{&h.width, &h.height, &h.maxval}
	switch signature[1] {
	case '1', '4':
		h.isBitmap, fields = true, fields[:2]
	case '3', '6':
		h.channels = 3
	}
	text := newScanner(s, int64(len(signature)), "the header")
	for _, field := range fields {
		*field, err = text.number()
		if err != nil {
			return nil, err
		}
	}
	h.offset = text.offset
	if text.isAtEnd { // the last number may lack digits
		return nil, s.CutOff()
	}
	if h.maxval < 1 || h.maxval > math.MaxUint16 {
		return nil, fmt.Errorf("the maximum sample is %d, not 1 to 65535", h.maxval)
	}
	return h, nil
}

func (h *header) precision() int { return bits.Len64(uint64(h.maxval)) }

// stride returns the bytes in a row, as PGM and PPM store it.
func (h *header) stride() int64 { return h.width * h.channels * int64((h.precision()+7)/8) }

// leastLen returns the fewest bytes that can hold the samples.
func (h *header) leastLen() int64 {
	switch {
	case h.isPlain && h.isBitmap:
		return h.width * h.height
	case h.isPlain:
		return 2*h.width*h.height*h.channels - 1
	case h.isBitmap:
		return h.packedStride() * h.height
	}
	return h.stride() * h.height
}
