// Package png reads a PNG file, or the still picture of an APNG, and writes a
// picture with its colour profile. The pixels are the work of image/png.
package png

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image/png"
	"io"
	"strings"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Format reads PNG files.
var Format = formats.New("png", open)

var be = binary.BigEndian

const (
	signature   = "\x89PNG\r\n\x1a\n"
	headLen     = 8 // of a chunk
	checksumLen = 4
	ihdrLen     = headLen + 13 + checksumLen
)

// The bits of the colour type.
const (
	hasPalette = 1
	hasColor   = 2
	hasAlpha   = 4
)

// maxChunks bounds the chunks besides the pixels'. image/png sets 4 KiB aside to
// skip each one that it is shown, however short it is.
const maxChunks = 1 << 17

// chunks is what image/png skips or does not tell.
type chunks struct {
	file *formats.Header

	profile, exif               formats.Span
	cicp, gamma, chromaticities formats.Span
	isSRGB, isInterlaced        bool
	colorType                   byte
	depth                       int   // bits in a sample, or in an index to the palette
	dataLen                     int64 // in all IDAT chunks
	dataEnd                     int64 // of those that follow each other from the first
	others                      int64 // the count of all the rest

	shown       excerpt
	shownOthers int64
}

func open(s *formats.Source, h *formats.Header) (formats.Decoder, error) {
	c := &chunks{file: h}
	if err := c.walk(s); err != nil {
		return nil, err
	}
	// Deflate codes at most 258 bytes in two bits, and a pixel has at least one bit.
	const mostPixelsPerByte = 4 * 258 * 8
	if int64(h.Width)*int64(h.Height)/mostPixelsPerByte > c.dataLen {
		return nil, fmt.Errorf("%d bytes of data cannot hold %dx%d pixels", c.dataLen, h.Width, h.Height)
	}
	h.Gray = c.colorType == 0 && !h.Alpha
	if c.depth > 8 || h.Gray {
		h.Precision = c.depth
	}
	s.ReadEXIF(h, c.exif)
	c.describeColors(s, h)
	return c, nil
}

// walk visits every chunk, and so finds out early if the file is cut off.
func (c *chunks) walk(s *formats.Source) error {
	w := s.Window()
	c.shown.add(0, int64(len(signature)))
	for offset := int64(len(signature)); c.others <= maxChunks; {
		head, err := w.Peek(offset, headLen)
		if err != nil {
			return err
		}
		kind, body := string(head[4:]), formats.Span{Offset: offset + headLen, Length: int64(be.Uint32(head))}
		next := body.End() + checksumLen
		switch {
		case kind == "IDAT" && (c.dataEnd == 0 || c.dataEnd == offset):
			c.dataLen, c.dataEnd = c.dataLen+body.Length, next
			c.shown.add(offset, next)
		case kind == "IHDR" && c.depth == 0:
			c.others++
			c.shown.add(offset, next)
			err = c.readIHDR(s, offset)
		case kind == "IEND" && c.depth == 0:
			return errors.New("invalid format: chunk out of order")
		case kind == "IEND":
			c.shown.add(offset, next)
			return s.Need(next)
		default:
			c.others++
			err = c.visitOther(w, kind, body)
		}
		if err != nil {
			return err
		}
		offset = next
	}
	return formats.TooCostly("it has over %d chunks besides its pixels", maxChunks)
}

func (c *chunks) readIHDR(s *formats.Source, offset int64) error {
	chunk, err := s.Bytes(offset, ihdrLen)
	if err != nil {
		return err
	}
	// A fault in the header says more than the size that it then claims.
	_, err = png.DecodeConfig(strings.NewReader(signature + string(chunk)))
	if _, isInvalid := errors.AsType[png.FormatError](err); isInvalid {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) { // it went on to look for a palette
		err = nil
	}
	fields := chunk[headLen:]
	c.depth, c.colorType, c.isInterlaced = int(fields[8]), fields[9], fields[12] != 0
	c.file.Alpha = c.colorType&hasAlpha != 0
	return cmp.Or(s.Admit(c.file, int64(be.Uint32(fields)), int64(be.Uint32(fields[4:]))), marked(err))
}

// visitOther drops a damaged chunk that can be done without, and shows image/png only those that it needs.
func (c *chunks) visitOther(w *formats.Window, kind string, body formats.Span) error {
	if isDamaged, err := c.isDamaged(w, kind, body); isDamaged || err != nil {
		return err
	}
	// A stray IDAT would otherwise join the pixels' data, once the chunks before it are gone.
	if kind == "tRNS" || !isAncillary(kind) && kind != "IDAT" {
		c.shown.add(body.Offset-headLen, body.End()+checksumLen)
		c.shownOthers++
	}
	return c.note(w, kind, body)
}

// note takes from a chunk what the header needs.
func (c *chunks) note(w *formats.Window, kind string, body formats.Span) error {
	const physLen, software = 9, "Software\x00"
	start, err := w.Peek(body.Offset, min(body.Length, physLen))
	if err != nil {
		return err
	}
	switch h := c.file; kind {
	case "iCCP":
		c.profile = body
	case "cICP":
		c.cicp = body
	case "sRGB":
		c.isSRGB = true
	case "gAMA":
		c.gamma = body
	case "cHRM":
		c.chromaticities = body
	case "eXIf":
		c.exif = body
	case "tRNS":
		h.Alpha = true
	case "acTL": // the number of frames comes first
		h.Animated = len(start) >= 4 && be.Uint32(start) > 1
	case "tIME", "tEXt", "zTXt", "iTXt":
		h.HasMetadata = h.HasMetadata || string(start) != software
	case "pHYs":
		if body.Length == physLen && start[8] == perMetre {
			h.DPI = formats.DPIFromMetres(int64(be.Uint32(start)), int64(be.Uint32(start[4:])))
		}
	}
	return nil
}

// marked tells the two kinds of image/png's errors apart.
func marked(err error) error {
	if _, ok := errors.AsType[png.UnsupportedError](err); ok {
		return formats.Unsupported("%v", err)
	}
	return err
}

func (c *chunks) Decode(s *formats.Source, _ formats.Options) (*formats.Picture, error) {
	m, err := png.Decode(bufio.NewReaderSize(&excerptReader{source: s, rest: c.shown}, 32<<10))
	return &formats.Picture{Image: m}, marked(err)
}

func (c *chunks) Memory(formats.Options) int64 {
	pixelLen := int64(c.depth+7) / 8
	if !c.file.Gray && c.colorType&hasPalette == 0 {
		pixelLen *= 4
	}
	row := int64(c.file.Width) * pixelLen
	picture := row * (int64(c.file.Height) + 2) // with the two rows of the filter
	if c.isInterlaced {
		picture = 2*picture + 4*row // each of the seven passes has a picture and rows of its own
	}
	return picture + formats.InflateMemory(c.dataLen) + c.shownOthers<<12
}
