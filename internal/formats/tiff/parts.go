package tiff

import (
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/formats"
)

// locateParts returns the strips or tiles, row by row and plane by plane. They
// must lie in the file, and may share their data only within bounds.
func (t *form) locateParts(d *directory) ([]formats.Span, error) {
	n := t.partCount()
	offsets, lengths := d.numbers(tagStripOffsets, n), d.numbers(tagStripByteCounts, n)
	if t.isTiled && d.has(tagTileOffsets) {
		offsets, lengths = d.numbers(tagTileOffsets, n), d.numbers(tagTileByteCounts, n)
	}
	if d.err != nil {
		return nil, d.err
	}
	if found := min(len(offsets), len(lengths)); int64(found) < n {
		return nil, fmt.Errorf("it locates %d of its %d strips or tiles", found, n)
	}
	budget := 4*d.source.Size + 1<<20 + 8*int64(t.width)*int64(t.height)
	parts := make([]formats.Span, n)
	for i := range parts {
		parts[i] = formats.Span{Offset: offsets[i], Length: lengths[i]}
		if err := d.source.Need(offsets[i] + lengths[i]); err != nil {
			return nil, err
		}
		budget -= lengths[i]
		if budget < 0 {
			return nil, formats.TooCostly("its strips or tiles use the same data too many times")
		}
	}
	return parts, nil
}

func (p *page) readParts(d *directory) (*picture, error) {
	parts, err := p.locateParts(d)
	if err != nil {
		return nil, err
	}
	u, err := newUnpacker(p.form, d)
	if err != nil {
		return nil, err
	}
	picture := p.newPicture()
	across, perPlane := frame.CeilDiv(p.width, p.partWidth), len(parts)/p.planes
	for i, part := range parts {
		plane, left, top := i/perPlane, i%perPlane%across*p.partWidth, i%perPlane/across*p.partHeight
		size := image.Pt(min(p.partWidth, p.width-left), min(p.partHeight, p.height-top))
		err := u.unpack(part, size, func(y int, row []byte) { picture.store(row, plane, left, top+y, size.X) })
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("too little data")
		}
		if err != nil {
			return nil, fmt.Errorf("strip or tile %d: %w", i, err)
		}
	}
	return picture, nil
}

func (p *page) Memory(formats.Options) int64 {
	const perPart = 256 // its offset and length in three forms, and its readers
	return formats.PagesMemory(int64(p.pictureLen())) + int64(p.inkAlphaLen()) + p.partCount()*perPart + p.unpackMemory(p.directory.source.Size)
}
