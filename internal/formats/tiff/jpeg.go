package tiff

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	jpegreader "github.com/jpegkit/jpegkit/internal/codec/reader"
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
	o := &jpeg.DecodeOptions{
		Into: image.NewRGBA(image.Rect(0, 0, t.partWidth, t.partHeight)), Workers: 1,
		ColorSpace: jpeg.Gray, MaxPixels: (t.partWidth + 16) * (t.partHeight + 16),
	}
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

// surveyJPEG finds what jpegMemory needs. Errors wait for the decoding.
func (t *form) surveyJPEG(d directory) {
	if t.compression != codedJPEG {
		return
	}
	parts, err := t.locateParts(&d)
	if err != nil {
		t.longestPart = d.source.Size
	}
	for _, part := range parts {
		t.longestPart = max(t.longestPart, part.Length)
	}
	if len(parts) != 1 {
		return
	}
	const longestHeader = 64 << 10
	part := io.NewSectionReader(d.source, parts[0].Offset, min(parts[0].Length, longestHeader))
	r := jpegreader.Open(&jpegreader.Input{Source: part, Context: context.Background()}, jpegreader.Options{})
	defer r.Close()
	t.inOneScan = r.ReadHeader(false) == nil && r.InOneScan()
}

// jpegMemory allows for a part of several scans, whose data and coefficients are all held.
func (t *form) jpegMemory() int64 {
	const perPart, perColumn, fixed = 4 << 10, 384, 256 << 10
	width, height := int64(t.partWidth+32), int64(t.partHeight+32)
	pictures := 4 * int64(t.partWidth) * int64(t.partHeight)
	if t.height%t.partHeight != 0 {
		pictures += formats.PagesMemory(pictures) // a shorter last strip
	}
	samples := width * height * int64(t.samples)
	data := 4 * min(t.longestPart, 2*samples)            // gathered and then copied: measured at 2.9 times
	coefficients := formats.PagesMemory(samples * 5 / 2) // a pool's array has a fifth to spare
	if t.inOneScan {
		const streamBytes = 4 << 20 // of package multistream, and a few strips
		coefficients = min(coefficients, streamBytes)
	}
	return pictures + data + coefficients + width*perColumn + t.partCount()*perPart + fixed
}

func (u *unpacker) unpackJPEG(size image.Point, use func(y int, row []byte)) error {
	u.jpeg.Reset(u.stored)
	m, err := u.jpeg.Decode()
	if err != nil {
		return fromJPEG(err)
	}
	rgba, ok := m.(*image.RGBA)
	if !ok || !(image.Rectangle{Max: size}).In(rgba.Rect) {
		return io.ErrUnexpectedEOF
	}
	for y := range size.Y {
		src := rgba.Pix[y*rgba.Stride:]
		for x := range size.X {
			copy(u.row[x*u.samples:][:u.samples], src[4*x:])
		}
		use(y, u.row)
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
