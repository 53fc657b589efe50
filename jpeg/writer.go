package jpeg

import (
	"context"
	"errors"
	"image"
	"image/color"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// A Writer encodes a picture that arrives in strips, from the top, so that it
// need not fit in memory. The file is the one that [Encode] would write.
//
// With the standard Huffman tables its memory grows with the width alone. Other
// codings hold the picture's coefficients until Close.
type Writer struct {
	encoder       *encoder // nil once closed or failed, and during a call
	err           error
	width, height int
	received      int // rows

	// Rows wait here until they fill a row of MCUs.
	waiting     image.Image
	waitingRows int
}

var (
	errClosed      = errors.New("jpeg: the Writer is closed, or was not made by NewWriter")
	errInterrupted = errors.New("jpeg: an earlier call of the Writer did not return, so the file cannot be completed")
)

// NewWriter starts a picture of the given size. Nothing is written before the first strip.
// The file must be 8-bit DCT in gray or YCbCr, without Tune or MaxBytes.
func NewWriter(w io.Writer, width, height int, o *Options) (*Writer, error) {
	if err := checkSize(width, height); err != nil {
		return nil, err
	}
	if o != nil && o.needsWholePicture() {
		return nil, fault.Options("tuning and a byte budget need the whole picture, so a Writer cannot have them")
	}
	options, err := checkOptions(w, o)
	if err != nil {
		return nil, err
	}
	if options.needsPlanes() {
		return nil, fault.Options("%s need the whole picture, so a Writer cannot have them", planarKinds)
	}
	return &Writer{encoder: newEncoder(w, &options), width: width, height: height}, nil
}

// WriteStrip takes the picture's next rows. A strip has the picture's width,
// and any height and origin; it may be reused when the call returns. All strips
// must be of one family: gray, *image.YCbCr, or any other type.
//
// After an error the file cannot be completed, and later calls return that error.
// They fail too after a panic in the strip or in the underlying writer.
func (w *Writer) WriteStrip(strip image.Image) error {
	if w.encoder == nil {
		return w.ended()
	}
	e := w.take()
	if err := w.writeStrip(e, strip); err != nil {
		return w.end(e, err)
	}
	w.encoder, w.err = e, nil
	return nil
}

// take returns the encoder, and leaves the Writer failed until the call that took
// it says otherwise. After a panic, rows are missing, and the blocks meant for
// them still hold an earlier picture.
func (w *Writer) take() *encoder {
	e := w.encoder
	w.encoder, w.err = nil, errInterrupted
	return e
}

func (w *Writer) writeStrip(e *encoder, strip image.Image) error {
	src, err := e.options.source(strip)
	switch {
	case err != nil:
		return err
	case src.Width != w.width:
		return fault.Image("a strip is %d wide, and the picture %d", src.Width, w.width)
	case w.received+src.Height > w.height:
		return fault.Image("the strips have %d rows, and the picture %d", w.received+src.Height, w.height)
	case w.waiting == nil:
		if err := e.begin(w.width, w.height, src.Gray != nil); err != nil {
			return err
		}
		_, mcuHeight := e.frame.MCUSize()
		w.waiting = src.NewBuffer(mcuHeight)
	case !src.Fits(w.waiting):
		return fault.Image("a %T strip follows strips of another family", strip)
	}
	w.received += src.Height
	last, mcuHeight := w.received == w.height, w.waiting.Bounds().Dy()

	y := 0
	if w.waitingRows > 0 {
		y = w.hold(&src, 0)
		if w.waitingRows < mcuHeight && !last {
			return nil
		}
		held, _ := newSource(w.waiting, color.RGBA{})
		held.Height, w.waitingRows = w.waitingRows, 0
		if err := e.encodeRows(context.Background(), &held); err != nil {
			return err
		}
	}
	whole := src
	whole.Top, whole.Height = y, src.Height-y
	if !last {
		whole.Height -= whole.Height % mcuHeight
	}
	if whole.Height > 0 {
		if err := e.encodeRows(context.Background(), &whole); err != nil {
			return err
		}
	}
	w.hold(&src, y+whole.Height)
	return nil
}

// hold copies rows from y on while there is room, and returns the next.
func (w *Writer) hold(src *raster.Source, y int) int {
	for ; y < src.Height && w.waitingRows < w.waiting.Bounds().Dy(); y++ {
		src.CopyRow(w.waiting, w.waitingRows, y)
		w.waitingRows++
	}
	return y
}

// Close completes the file. It is an error if rows are missing. It does not
// close the underlying writer, and a second call repeats the first's result.
func (w *Writer) Close() error {
	if w.encoder == nil {
		return w.err
	}
	e := w.take()
	if w.received < w.height {
		return w.end(e, fault.Image("only %d of its %d rows were written", w.received, w.height))
	}
	return w.end(e, e.finish(context.Background()))
}

func (w *Writer) end(e *encoder, err error) error {
	e.release()
	w.waiting, w.err = nil, err
	return err
}

func (w *Writer) ended() error {
	if w.err != nil {
		return w.err
	}
	return errClosed
}
