package rewrite

import (
	"bytes"
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/writer"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

const (
	// searchBlocks of each component are enough to choose a scan script.
	searchBlocks = 4000
	// Sequential coding wins by its fewer headers, so it is tried only up to this many blocks.
	sequentialBlocks = 1 << 15
)

func isArithmetic(process jfif.Marker) bool { return process >= jfif.SOF9 } // T.81 Table B.1

// smallest returns the smallest Huffman-coded file with the given metadata, or nil if that is the source.
// A new coding depends on the picture alone, not on how it was coded, so a second run gains nothing.
func (c *copier) smallest(ctx context.Context, kept metadata.Set, dropsNothing bool) ([]byte, error) {
	if err := c.picture.Validate(); err != nil {
		return nil, jpeg.FormatError("its coefficients cannot be coded again (" + err.Error() + ")")
	}
	f := frameOf(c.picture)
	for i, p := range f.Components {
		cols, rows := f.BlocksInside(i)
		mcu.FillOverhang(p.Blocks, p.Cols, p.H, cols, rows)
	}
	head := kept.AppendSegments(jfif.AppendMarker(nil, jfif.SOI), f.ColorSpace)
	var w writer.Writer
	huffman := func(progressive bool) coder {
		return func() ([]byte, error) {
			file := bytes.NewBuffer(make([]byte, 0, len(c.file)))
			w.Reset(file, f, writer.Options{
				Head: head, Trailer: kept.Trailer, Progressive: progressive, Optimize: true, SearchBlocks: searchBlocks,
				Workers: c.Limits.Workers,
			})
			err := w.WriteFrame(ctx)
			return file.Bytes(), err
		}
	}
	coders := []coder{huffman(true)}
	if f.BlockCount() <= sequentialBlocks {
		coders = append(coders, huffman(false))
	}
	mayStay := !isArithmetic(c.process)
	if mayStay && !dropsNothing {
		coders = append(coders, func() ([]byte, error) { return c.splice(head, kept.Trailer), nil })
	}
	data, err := recode(ctx, c.picture, len(kept.Trailer), c.Limits.Workers, coders...)
	if mayStay && dropsNothing && len(data) >= len(c.file) {
		return nil, nil
	}
	return data, err
}
