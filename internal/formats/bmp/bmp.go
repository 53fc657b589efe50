// Package bmp reads a Windows or OS/2 bitmap into a picture, and writes a picture as one.
package bmp

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// Format reads BMP files.
var Format = formats.New("bmp", open)

var le, be = binary.LittleEndian, binary.BigEndian

// Values of a BMP's compression field.
const (
	plain     = 0
	rle8      = 1
	rle4      = 2
	bitFields = 3
)

type header struct {
	offset        int64 // of the pixels
	width, height int64
	topDown       bool
	depth         int64 // bits per pixel
	compression   uint32
	masks         [4]uint32 // R, G, B, A, with bitFields
	dpi           formats.DPI
	profile       formats.Span
	colorSpace    string // of version 4 and later, with its letters reversed
	colors        colorimetry.Space
}

func open(s *formats.Source, file *formats.Header) (formats.Decoder, error) {
	h, err := readHeader(s)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.Admit(file, h.width, h.height), h.checkForm(s)); err != nil {
		return nil, err
	}
	file.DPI = h.dpi
	file.Alpha = h.compression == plain && h.depth == 32 || h.compression == bitFields && h.masks[3] != 0
	switch {
	case h.profile != formats.Span{}:
		file.Profile, err = s.Bytes(h.profile.Offset, min(h.profile.Length, formats.MaxProfile))
	case h.colorSpace == "KNIL":
		file.RemarkOnColor("its colour profile is in another file, which is not read, so colours may be off")
	case h.colorSpace == "\x00\x00\x00\x00": // calibrated RGB
		file.Describe(h.colors, false)
	}
	return h, err
}

func readHeader(s *formats.Source) (*header, error) {
	const fileHeaderLen, os2Len, windowsLen, version4Len, longestLen = 14, 12, 40, 108, 124
	start, err := s.Bytes(0, fileHeaderLen+4)
	if err != nil {
		return nil, err
	}
	h := &header{offset: int64(le.Uint32(start[10:]))}
	infoLen := int64(le.Uint32(start[fileHeaderLen:]))
	isLaterVersion := infoLen >= 16 && infoLen <= longestLen
	if infoLen != os2Len && !isLaterVersion {
		return nil, fmt.Errorf("no version has a header of %d bytes", infoLen)
	}
	if h.offset < fileHeaderLen+infoLen {
		return nil, errors.New("the pixels start inside the header")
	}
	var info [longestLen]byte // fields that a short header lacks are zero
	if err := s.Fill(info[:infoLen], fileHeaderLen); err != nil {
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
	h.dpi = formats.DPIFromMetres(signed32(24), signed32(28))
	if infoLen == windowsLen && h.compression == bitFields {
		// Three masks follow the header, where later versions have them inside it.
		if err := s.Fill(info[windowsLen:][:12], fileHeaderLen+windowsLen); err != nil {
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
		h.profile = formats.Span{Offset: fileHeaderLen + int64(le.Uint32(info[112:])), Length: int64(le.Uint32(info[116:]))}
	}
	return h, nil
}

func (h *header) hasRuns() bool { return h.compression == rle8 || h.compression == rle4 }

// stride is the length of a stored row, which is padded to four bytes.
func (h *header) stride() int64 { return (h.width*h.depth + 31) / 32 * 4 }

// checkForm also makes sure that plain rows are there before memory is spent on them.
func (h *header) checkForm(s *formats.Source) error {
	switch {
	case h.compression > bitFields:
		return formats.Unsupported("compression method %d", h.compression)
	case h.depth == 64:
		return formats.Unsupported("64 bits per pixel")
	case h.depth < 1 || h.depth > 32:
		return fmt.Errorf("%d bits per pixel", h.depth)
	case h.hasRuns():
		return nil
	}
	return s.Need(h.offset + h.stride()*h.height)
}
