package imagefile

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"math/bits"
	"sync/atomic"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/bmp"
)

// Values of a BMP's compression field.
const (
	bmpPlain     = 0
	bmpRLE8      = 1
	bmpRLE4      = 2
	bmpBitFields = 3
)

type bmpHeader struct {
	offset        int64 // of the pixels
	width, height int64
	topDown       bool
	depth         int64 // bits per pixel
	compression   uint32
	masks         [4]uint32 // R, G, B, A, with bmpBitFields
	dpi           DPI
	profile       []byte
	colorSpace    string // of version 4 and later, with its letters reversed
	colors        colorimetry
}

func readBMP(s *source) (*File, error) {
	h, err := readBMPHeader(s)
	if err != nil {
		return nil, err
	}
	if err := s.admit(h.width, h.height); err != nil {
		return nil, err
	}
	if err := h.checkLength(s); err != nil {
		return nil, err
	}
	f := &File{DPI: h.dpi, exact: s.options.Exact}
	if depth := bits.OnesCount32(h.masks[1]); h.compression == bmpBitFields && depth > 8 && s.options.Deep {
		f.remark(fmt.Sprintf("its %d-bit samples are cut to 8 bits", depth))
	}
	f.Metadata.ICC = h.profile
	bgrMasks := h.compression == bmpBitFields && [3]uint32(h.masks[:3]) == [3]uint32{0xff0000, 0xff00, 0xff}
	isBGR := h.depth == 24 && h.compression == bmpPlain
	fourthIsUnused := bgrMasks && h.masks[3] == 0
	fourthIsAlpha := bgrMasks && h.masks[3] == opaque
	switch {
	case isBGR && s.options.Lazy:
		top, stride := h.offset, h.stride()
		if !h.topDown {
			top, stride = top+(h.height-1)*stride, -stride
		}
		s.lazyPicture(f, h.width, h.height, top, stride, fromBGR)
	case isBGR:
		f.Image, err = h.readRows(s, fromBGR)
	case h.depth == 32 && fourthIsUnused:
		f.Image, err = h.readRows(s, func(dst, src []byte) { fromBGRA(dst, src, 0xff) })
	case h.depth == 32 && (h.compression == bmpPlain || fourthIsAlpha):
		f.Image, err = h.readBGRA(s)
	default:
		f.Image, err = readRareBMP(s)
	}
	switch {
	case err != nil:
		return nil, err
	case h.colorSpace == "KNIL":
		f.remark("its colour profile is in another file, which is not read, so colours may be off")
	case h.colorSpace == "\x00\x00\x00\x00": // calibrated RGB
		f.describe(h.colors, false)
	}
	return f, nil
}

func readBMPHeader(s *source) (*bmpHeader, error) {
	const fileHeaderLen, os2Len, windowsLen, version4Len, longestLen = 14, 12, 40, 108, 124
	start, err := s.bytes(0, fileHeaderLen+4)
	if err != nil {
		return nil, err
	}
	h := &bmpHeader{offset: int64(le.Uint32(start[10:]))}
	infoLen := int64(le.Uint32(start[fileHeaderLen:]))
	isLaterVersion := infoLen >= 16 && infoLen <= longestLen
	if infoLen != os2Len && !isLaterVersion {
		return nil, fmt.Errorf("no version has a header of %d bytes", infoLen)
	}
	if h.offset < fileHeaderLen+infoLen {
		return nil, errors.New("the pixels start inside the header")
	}
	var info [longestLen]byte // fields that a short header lacks are zero
	if err := s.fill(info[:infoLen], fileHeaderLen); err != nil {
		return nil, err
	}
	unsigned16 := func(at int) int64 { return int64(le.Uint16(info[at:])) }
	signed32 := func(at int) int64 { return int64(int32(le.Uint32(info[at:]))) }
	if infoLen == os2Len {
		h.width, h.height, h.depth = unsigned16(4), unsigned16(6), unsigned16(10)
		return h, nil
	}
	h.width, h.height, h.depth = signed32(4), signed32(8), unsigned16(14)
	if h.height < 0 {
		h.height, h.topDown = -h.height, true
	}
	h.compression = le.Uint32(info[16:])
	h.dpi = dpiFromMetres(signed32(24), signed32(28))
	if infoLen == windowsLen && h.compression == bmpBitFields {
		// Three masks follow the header, where later versions have them inside it.
		if err := s.fill(info[windowsLen:][:12], fileHeaderLen+windowsLen); err != nil {
			return nil, err
		}
	}
	for i := range h.masks {
		h.masks[i] = le.Uint32(info[windowsLen+4*i:])
	}
	if infoLen >= version4Len {
		h.colorSpace, h.colors = string(info[56:60]), calibratedColors(info[60:])
	}
	if infoLen == longestLen && h.colorSpace == "DEBM" { // an embedded profile
		at, size := int64(le.Uint32(info[112:])), int64(le.Uint32(info[116:]))
		h.profile, err = s.bytes(fileHeaderLen+at, min(size, maxProfile))
		if err != nil {
			return nil, err
		}
	}
	return h, nil
}

// stride is the length of a stored row, which is padded to four bytes.
func (h *bmpHeader) stride() int64 { return (h.width*h.depth + 31) / 32 * 4 }

// checkLength makes sure that the pixels are there before memory is spent on them.
func (h *bmpHeader) checkLength(s *source) error {
	switch {
	case h.compression > bmpBitFields:
		return fmt.Errorf("compression method %d", h.compression)
	case h.depth < 1 || h.depth > 32:
		return fmt.Errorf("%d bits per pixel", h.depth)
	case h.compression == bmpRLE8 || h.compression == bmpRLE4:
		return h.checkRuns(s)
	}
	return s.need(h.offset + h.stride()*h.height)
}

// checkRuns follows run-length codes to the end of the picture, since gobmp
// takes the end of the file for it.
func (h *bmpHeader) checkRuns(s *source) error {
	const endOfRow, endOfPicture, move = 0, 1, 2
	w, offset := window{source: s}, h.offset
	lastRow := h.height - 1
	isUnfinished := func(x, y int64) bool { return y < lastRow || y == lastRow && x < h.width }
	for x, y := int64(0), int64(0); isUnfinished(x, y); {
		codes, err := w.peek(offset, 2)
		if err != nil {
			return err
		}
		count, code, length := int64(codes[0]), int64(codes[1]), int64(2)
		switch {
		case count > 0:
			x += count
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfPicture:
			return nil
		case code == move:
			codes, err = w.peek(offset, 4)
			if err != nil {
				return err
			}
			x, y, length = x+int64(codes[2]), y+int64(codes[3]), 4
		default: // that many literal pixels, padded to two bytes
			x += code
			length += (code*h.depth + 15) / 16 * 2
		}
		offset += length
		if offset > s.size {
			return s.cutOff()
		}
	}
	return nil
}

func (h *bmpHeader) readRows(s *source, convert func(dst, src []byte)) (*image.RGBA, error) {
	height := int(h.height)
	m := newRGBA(int(h.width), height)
	return m, s.rows(h.offset, int(h.stride()), height, func(y int, row []byte) {
		if !h.topDown {
			y = height - 1 - y
		}
		convert(m.Pix[y*m.Stride:][:m.Stride], row)
	})
}

// readBGRA takes the fourth bytes for alpha unless all are zero: many programs
// leave them so, and none means an invisible picture.
func (h *bmpHeader) readBGRA(s *source) (image.Image, error) {
	// Bet on padding, so that it takes one pass; start again at the first sign of alpha.
	firstRow, err := s.bytes(h.offset, h.stride())
	if err != nil {
		return nil, err
	}
	if alphaIsZero(firstRow) {
		var seen atomic.Bool
		m, err := h.readRows(s, func(dst, src []byte) {
			if seen.Load() {
				return
			}
			if some, _ := fromBGRA(dst, src, 0xff); some != 0 {
				seen.Store(true)
			}
		})
		if err != nil || !seen.Load() {
			return m, err
		}
	}
	var transparent atomic.Bool
	m, err := h.readRows(s, func(dst, src []byte) {
		if _, every := fromBGRA(dst, src, 0); every != 0xff {
			transparent.Store(true)
		}
	})
	if err != nil || !transparent.Load() {
		return m, err
	}
	return (*image.NRGBA)(m), nil
}

// readRareBMP reads palettes, runs and unusual bit fields.
func readRareBMP(s *source) (image.Image, error) {
	m, err := bmp.Decode(bufio.NewReader(s.stream()))
	if err != nil {
		m, err = gobmp.Decode(bufio.NewReader(s.stream()))
	}
	if n, ok := m.(*image.NRGBA); ok && alphaIsZero(n.Pix) {
		makeOpaque(n.Pix)
	}
	return m, err
}
