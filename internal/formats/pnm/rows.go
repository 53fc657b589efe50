package pnm

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// rows passes use each row as a binary PGM or PPM stores it. Several goroutines may call use at once.
func (h *header) rows(s *formats.Source, use func(y int, row []byte)) error {
	if h.isPlain {
		return h.plainRows(s, use)
	}
	return s.Rows(h.offset, int(h.stride()), int(h.height), use)
}

// rowsMemory returns the bytes that rows or readPacked allocates for the file's data.
func (h *header) rowsMemory() int64 {
	switch {
	case h.isPlain:
		return h.stride()
	case h.isBitmap:
		return formats.RowsMemory(h.packedStride(), h.height)
	}
	return formats.RowsMemory(h.stride(), h.height)
}

func (h *header) plainRows(s *formats.Source, use func(y int, row []byte)) error {
	text := newScanner(s, h.offset, "the picture")
	sample := text.number
	if h.isBitmap {
		sample = text.digit // they need no space between them
	}
	row, isWide := make([]byte, h.stride()), h.precision() > 8
	for y := range int(h.height) {
		for i := range h.width * h.channels {
			switch v, err := sample(); {
			case err != nil:
				return err
			case v > h.maxval:
				return h.rangeError()
			case h.isBitmap:
				row[i] = byte(1 - v)
			case isWide:
				be.PutUint16(row[2*i:], uint16(v))
			default:
				row[i] = byte(v)
			}
		}
		use(y, row)
	}
	return nil
}

// packedStride returns the bytes in a row of a binary PBM.
func (h *header) packedStride() int64 { return (h.width + 7) / 8 }

// readPacked reads a binary PBM, where a byte's first pixel is its highest bit.
func (h *header) readPacked(s *formats.Source) (image.Image, error) {
	m := formats.NewGray(int(h.width), int(h.height))
	return m, s.Rows(h.offset, int(h.packedStride()), int(h.height), func(y int, row []byte) {
		dst := m.Pix[y*m.Stride:][:m.Stride]
		for x := range dst {
			dst[x] = row[x/8]>>(7-x%8)&1 - 1 // 0 wraps to white
		}
	})
}
