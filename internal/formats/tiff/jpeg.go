package tiff

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
)

// maxJPEGTables is more than all the tables that T.81 allows at once.
const maxJPEGTables = 1 << 13

// newJPEGDecoder returns a decoder that has read the tables which the parts share (TIFF Technical Note 2).
func (t *form) newJPEGDecoder(d *directory) (*jpeg.Decoder, error) {
	tables, err := d.bytes(tagJPEGTables, 1, maxJPEGTables)
	if err != nil {
		return nil, err
	}
	o := &jpeg.DecodeOptions{RGBA: true, Workers: 1, ColorSpace: jpeg.Gray, MaxPixels: (t.partWidth + 16) * (t.partHeight + 16)}
	switch t.photometric {
	case colorsRGB:
		o.ColorSpace = jpeg.RGB
	case colorsYCbCr:
		o.ColorSpace = jpeg.YCbCr
	}
	decoder := jpeg.NewDecoder(bytes.NewReader(tables), o)
	if len(tables) == 0 {
		return decoder, nil
	}
	// Tables alone are no picture, and some lack their EOI.
	if _, err := decoder.Header(); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("its JPEG tables: %w", fromJPEG(err))
	}
	return decoder, nil
}

// jpegMemory allows for a part of several scans, whose coefficients are all held.
func (t *form) jpegMemory() int64 {
	const perPart, perColumn, fixed = 4 << 10, 512, 1 << 20
	width, height := int64(t.partWidth+32), int64(t.partHeight+32)
	return formats.PagesMemory(width*height*int64(t.samples)*5/2) + width*perColumn + t.partCount()*perPart + fixed
}

func (u *unpacker) unpackJPEG(size image.Point, use func(y int, row []byte)) error {
	y := 0
	u.jpeg.Reset(u.stored)
	err := u.jpeg.DecodeStrips(context.Background(), func(strip image.Image) error {
		m, ok := strip.(*image.RGBA)
		if !ok || m.Rect.Dx() < size.X {
			return io.ErrUnexpectedEOF
		}
		for ; y < min(m.Rect.Max.Y, size.Y); y++ {
			src := m.Pix[m.PixOffset(0, y):]
			for x := range size.X {
				copy(u.row[x*u.samples:][:u.samples], src[4*x:])
			}
			use(y, u.row)
		}
		return u.source.Stopped()
	})
	switch {
	case err != nil:
		return fromJPEG(err)
	case y < size.Y:
		return io.ErrUnexpectedEOF
	}
	return nil
}

// fromJPEG says what the codec's error means for the TIFF file, whose own end and limits are others.
func fromJPEG(err error) error {
	_, isUnsupported := errors.AsType[jpeg.UnsupportedError](err)
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return io.ErrUnexpectedEOF
	case errors.Is(err, jpeg.ErrLimit):
		return formats.TooCostly("its JPEG data is out of proportion to its size")
	case isUnsupported:
		return formats.Unsupported("%v", err)
	}
	return errors.New(err.Error())
}
