package jpeg

import (
	"cmp"
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/writer"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// Encode writes m to w as a JPEG file. Nil options give baseline JPEG at
// quality 75. Bad options or a bad image are reported before any byte is written.
func Encode(w io.Writer, m image.Image, o *Options) error {
	return EncodeContext(context.Background(), w, m, o)
}

// EncodeContext is [Encode], but stops soon after ctx has ended, and returns its
// error. Part of the file may have been written by then. It cannot interrupt a
// call of w that blocks.
func EncodeContext(ctx context.Context, w io.Writer, m image.Image, o *Options) error {
	ctx = orBackground(ctx)
	options, err := checkOptions(w, o)
	if err != nil {
		return err
	}
	if options.needsPlanes() {
		return encodePlanar(ctx, w, m, &options)
	}
	if options.needsWholePicture() {
		return encodePrepared(ctx, w, m, &options)
	}
	e := newEncoder(w, &options)
	err = e.encode(ctx, m)
	e.release()
	return err
}

// EncodeTables writes a stream of tables alone (T.81 B.5): those that pictures lack
// when they are written with the same options and OmitTables. TIFF stores its tiles so.
// Metadata is left to the pictures.
func EncodeTables(w io.Writer, o *Options) error {
	options := orDefault(o)
	options.OmitTables = true
	if _, err := checkOptions(w, &options); err != nil {
		return err
	}
	luma, chroma := options.quantTables()
	return writer.WriteTables(w, luma, chroma, options.Arithmetic)
}

func (e *encoder) encode(ctx context.Context, m image.Image) error {
	src, err := e.options.source(m)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if err := e.begin(src.Width, src.Height, src.Gray != nil); err != nil {
		return err
	}
	if err := e.encodeRows(ctx, &src); err != nil {
		return err
	}
	return e.finish(ctx)
}

// begin lays the frame out, and readies both stages.
func (e *encoder) begin(width, height int, gray bool) error {
	e.frame = e.options.layOut(width, height, e.options.colorSpace(gray), e.frame.Components[:0])
	if err := e.startFile(&e.frame, 0); err != nil {
		return err
	}
	e.forward.Begin(&e.frame, e.options.Workers)
	if e.streaming {
		return e.file.BeginStream()
	}
	e.blocks = pages.Get[dct.Block](e.frame.BlockCount())
	e.frame.Place(e.blocks)
	return nil
}

// encodeRows takes whole rows of MCUs, or all rows that remain, through colour
// conversion, subsampling, the DCT and quantization. With the standard Huffman
// tables they go straight on into the file. Other codings need the whole picture.
func (e *encoder) encodeRows(ctx context.Context, src *raster.Source) error {
	if e.streaming {
		return e.forward.Stream(ctx, src, e.options.RestartInterval, e.file.Stream())
	}
	e.forward.Collect(ctx, src)
	return nil
}

// finish codes the scans that have waited, and ends the file.
func (e *encoder) finish(ctx context.Context) error {
	if e.streaming {
		return e.file.EndStream()
	}
	return e.file.WriteFrame(ctx)
}
