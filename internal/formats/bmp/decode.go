package bmp

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math/bits"
	"sync/atomic"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/bmp"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// A layout is a way of storing pixels that has a loop of its own, or any other.
type layout int

const (
	rare layout = iota
	bgr
	bgrx // the fourth byte is unused
	bgra
)

func (h *header) layout() layout {
	hasBGRMasks := h.compression == bitFields && [3]uint32(h.masks[:3]) == [3]uint32{0xff0000, 0xff00, 0xff}
	switch {
	case h.depth == 24 && h.compression == plain:
		return bgr
	case h.depth == 32 && hasBGRMasks && h.masks[3] == 0:
		return bgrx
	case h.depth == 32 && (h.compression == plain || hasBGRMasks && h.masks[3] == 0xff000000):
		return bgra
	}
	return rare
}

func (h *header) Memory(o formats.Options) int64 {
	pixels, rows := h.width*h.height, formats.RowsMemory(h.stride(), h.height)
	switch layout := h.layout(); {
	case layout == bgr && o.Lazy:
		return 0
	case layout == rare && h.depth <= 8:
		return pixels + h.stride()
	case layout == rare:
		return 4*pixels + h.stride()
	case layout == bgra:
		rows = 2*rows + h.stride()
	}
	return formats.PagesMemory(4*pixels) + rows
}

func (h *header) Decode(s *formats.Source, o formats.Options) (*formats.Picture, error) {
	layout := h.layout()
	if layout == bgr && o.Lazy {
		top, stride := h.offset, h.stride()
		if !h.topDown {
			top, stride = top+(h.height-1)*stride, -stride
		}
		return s.Lazy(h.width, h.height, top, stride, formats.FromBGR), nil
	}
	m, err := h.read(s, layout)
	p := &formats.Picture{Image: m}
	if depth := bits.OnesCount32(h.masks[1]); h.compression == bitFields && depth > 8 && o.Deep {
		p.Remarks = []string{fmt.Sprintf("its %d-bit samples are cut to 8 bits", depth)}
	}
	return p, err
}

func (h *header) read(s *formats.Source, layout layout) (image.Image, error) {
	if layout == rare {
		return h.readRare(s)
	}
	m := formats.NewRGBA(int(h.width), int(h.height))
	switch layout {
	case bgr:
		return m, h.readRows(s, m, formats.FromBGR)
	case bgrx:
		return m, h.readRows(s, m, func(dst, src []byte) { fromBGRA(dst, src, 0xff) })
	}
	return h.readBGRA(s, m)
}

// checkRuns follows run-length codes to the end of the picture, since gobmp
// takes the end of the file for it.
func (h *header) checkRuns(s *formats.Source) error {
	const endOfRow, endOfPicture, move = 0, 1, 2
	w, offset := s.Window(), h.offset
	lastRow := h.height - 1
	isUnfinished := func(x, y int64) bool { return y < lastRow || y == lastRow && x < h.width }
	for x, y := int64(0), int64(0); isUnfinished(x, y); {
		codes, err := w.Peek(offset, 2)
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
			codes, err = w.Peek(offset, 4)
			if err != nil {
				return err
			}
			x, y, length = x+int64(codes[2]), y+int64(codes[3]), 4
		default: // that many literal pixels, padded to two bytes
			x += code
			length += (code*h.depth + 15) / 16 * 2
		}
		offset += length
		if offset > s.Size {
			return s.CutOff()
		}
	}
	return nil
}

func (h *header) readRows(s *formats.Source, m *image.RGBA, convert func(dst, src []byte)) error {
	height := int(h.height)
	return s.Rows(h.offset, int(h.stride()), height, func(y int, row []byte) {
		if !h.topDown {
			y = height - 1 - y
		}
		convert(m.Pix[y*m.Stride:][:m.Stride], row)
	})
}

// readBGRA takes the fourth bytes for alpha unless all are zero: many programs
// leave them so, and none means an invisible picture.
func (h *header) readBGRA(s *formats.Source, m *image.RGBA) (image.Image, error) {
	// Bet on padding, so that it takes one pass; start again at the first sign of alpha.
	firstRow, err := s.Bytes(h.offset, h.stride())
	if err != nil {
		return nil, err
	}
	if alphaIsZero(firstRow) {
		var seen atomic.Bool
		err := h.readRows(s, m, func(dst, src []byte) {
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
	err = h.readRows(s, m, func(dst, src []byte) {
		if _, every := fromBGRA(dst, src, 0); every != 0xff {
			transparent.Store(true)
		}
	})
	if err != nil || !transparent.Load() {
		return m, err
	}
	return (*image.NRGBA)(m), nil
}

// readRare reads palettes, runs and unusual bit fields.
func (h *header) readRare(s *formats.Source) (image.Image, error) {
	const gobmpLongestSide = 46340
	if h.hasRuns() {
		if err := h.checkRuns(s); err != nil {
			return nil, err
		}
	}
	// Choose before memory is spent: x/image gives up at an index beyond a short palette.
	decode := gobmp.Decode
	config, _ := bmp.DecodeConfig(s.Stream())
	if palette, ok := config.ColorModel.(color.Palette); ok && (len(palette) == 1<<h.depth || max(h.width, h.height) > gobmpLongestSide) {
		decode = bmp.Decode
	}
	m, err := decode(s.Stream())
	if _, ok := errors.AsType[gobmp.UnsupportedError](err); ok {
		return nil, formats.Unsupported("%v", err)
	}
	if n, ok := m.(*image.NRGBA); ok && alphaIsZero(n.Pix) {
		makeOpaque(n.Pix)
	}
	return m, err
}
