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

// checkJPEG refuses by name the forms with JPEG compression that cannot be read.
func (t *form) checkJPEG() error {
	const mostComponents = 4
	switch {
	case t.depth != 8:
		return formats.Unsupported("JPEG compression with %d-bit samples", t.depth)
	case t.partSamples() > mostComponents:
		return formats.Unsupported("JPEG compression with %d interleaved samples", t.samples)
	case t.photometric == colorsYCbCr && (t.planes > 1 || t.samples > t.colors):
		return formats.Unsupported("YCbCr colours in planes or with extra samples")
	}
	return nil
}

// jpegOptions name the colour space that leaves a part's samples as they are, whatever they stand for. Only YCbCr is converted.
func (t *form) jpegOptions() *jpeg.DecodeOptions {
	o := &jpeg.DecodeOptions{Workers: 1, MaxPixels: (t.partWidth + 16) * (t.partHeight + 16)}
	part := image.Rect(0, 0, t.partWidth, t.partHeight)
	switch n := t.partSamples(); {
	case t.photometric == colorsYCbCr:
		o.ColorSpace, o.Into = jpeg.YCbCr, image.NewRGBA(part)
	case n == 1:
		o.ColorSpace, o.Into = jpeg.Gray, image.NewRGBA(part)
	case n == 3:
		o.ColorSpace, o.Into = jpeg.RGB, image.NewRGBA(part)
	case n == 4:
		o.ColorSpace, o.Into, o.PlainCMYK = jpeg.CMYK, image.NewCMYK(part), true
	}
	return o
}

// newJPEGDecoder returns a decoder that has read the tables which the parts share (TIFF Technical Note 2).
func (t *form) newJPEGDecoder(d *directory) (*jpeg.Decoder, error) {
	tables, err := d.bytes(tagJPEGTables, 1, maxJPEGTables)
	if err != nil {
		return nil, err
	}
	decoder := jpeg.NewDecoder(bytes.NewReader(tables), t.jpegOptions())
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
	switch {
	case t.partSamples() == 2:
		// Each part gets its own planes, and a row of blocks to make them in. The allocator rounds both up.
		const scratchPerColumn, mostRounding = 100, 16 << 10
		pictures = (pictures + min(pictures/4, mostRounding) + scratchPerColumn*width) * t.partCount()
	case t.height%t.partHeight != 0:
		pictures += formats.PagesMemory(pictures) * int64(t.planes) // a shorter last strip
	}
	samples := width * height * int64(t.partSamples())
	data := 4 * min(t.longestPart, 2*samples)            // gathered and then copied: measured at 2.9 times
	coefficients := formats.PagesMemory(samples * 5 / 2) // a pool's array has a fifth to spare
	if t.inOneScan && t.partSamples() != 2 {
		const streamBytes = 4 << 20 // of package multistream, and a few strips
		coefficients = min(coefficients, streamBytes)
	}
	return pictures + data + coefficients + width*perColumn + t.partCount()*perPart + fixed
}

func (u *unpacker) unpackJPEG(size image.Point, use func(y int, row []byte)) error {
	u.jpeg.Reset(u.stored)
	n := u.partSamples()
	if n == 2 {
		return u.unpackJPEGPairs(size, use)
	}
	m, err := u.jpeg.DecodeContext(u.source.Context())
	if err != nil {
		return fromJPEG(err)
	}
	var pix []byte
	var stride int
	switch m := m.(type) {
	case *image.RGBA:
		pix, stride = m.Pix, m.Stride
	case *image.CMYK:
		pix, stride = m.Pix, m.Stride
	}
	if pix == nil || !(image.Rectangle{Max: size}).In(m.Bounds()) {
		return io.ErrUnexpectedEOF
	}
	for y := range size.Y {
		src := pix[y*stride:]
		for x := range size.X {
			copy(u.row[x*n:][:n], src[4*x:])
		}
		use(y, u.row)
	}
	return nil
}

// unpackJPEGPairs is for gray and alpha, since two components make no picture for the codec.
func (u *unpacker) unpackJPEGPairs(size image.Point, use func(y int, row []byte)) error {
	h, err := u.jpeg.Header()
	if err != nil {
		return fromJPEG(err)
	}
	if h.ColorSpace != 0 || h.Precision() != u.depth {
		return errors.New("its JPEG data does not have two components of 8 bits")
	}
	samples, err := u.jpeg.DecodeSamples(u.source.Context())
	if err != nil {
		return fromJPEG(err)
	}
	first, second := samples.Planes[0], samples.Planes[1]
	if first.H != second.H || first.V != second.V {
		return formats.Unsupported("JPEG compression with subsampled gray or alpha")
	}
	if first.Width < size.X || first.Height < size.Y {
		return io.ErrUnexpectedEOF
	}
	for y := range size.Y {
		for x := range size.X {
			u.row[2*x], u.row[2*x+1] = byte(first.Pix[y*first.Width+x]), byte(second.Pix[y*second.Width+x])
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
