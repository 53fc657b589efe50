package jpeg

import (
	"errors"
	"image"
	"image/color"
	"io"
)

// A Writer encodes a picture that arrives in strips, from the top, so that it
// need not fit in memory. The file is the one that [Encode] would write.
//
// With the standard Huffman tables its memory grows with the width alone. Other
// codings hold the picture's coefficients until Close.
type Writer struct {
	encoder       *encoder // nil once closed or failed
	err           error
	width, height int
	received      int // rows

	// Rows wait here until they fill a row of MCUs.
	waiting     image.Image
	waitingRows int
}

var errClosed = errors.New("jpeg: the Writer is closed, or was not made by NewWriter")

// NewWriter starts a picture of the given size. Nothing is written before the first strip.
func NewWriter(w io.Writer, width, height int, o *Options) (*Writer, error) {
	if err := checkSize(width, height); err != nil {
		return nil, err
	}
	e, err := newEncoder(w, o)
	if err != nil {
		return nil, err
	}
	return &Writer{encoder: e, width: width, height: height}, nil
}

// WriteStrip takes the picture's next rows. A strip has the picture's width,
// and any height and origin; it may be reused when the call returns. All strips
// must be of one family: gray, *image.YCbCr, or any other type.
//
// After an error the file cannot be completed, and later calls return that error.
func (w *Writer) WriteStrip(strip image.Image) error {
	if w.encoder == nil {
		return w.ended()
	}
	if err := w.writeStrip(strip); err != nil {
		return w.end(err)
	}
	return nil
}

func (w *Writer) writeStrip(strip image.Image) error {
	src, err := newSource(strip, w.encoder.options.background())
	switch {
	case err != nil:
		return err
	case src.width != w.width:
		return imageError("a strip is %d wide, and the picture %d", src.width, w.width)
	case w.received+src.height > w.height:
		return imageError("the strips have %d rows, and the picture %d", w.received+src.height, w.height)
	case w.waiting == nil:
		if err := w.encoder.begin(w.width, w.height, src.gray != nil); err != nil {
			return err
		}
		_, mcuHeight := w.encoder.frame.MCUSize()
		w.waiting = src.newBuffer(mcuHeight)
	case !src.fits(w.waiting):
		return imageError("a %T strip follows strips of another family", strip)
	}
	w.received += src.height
	last, mcuHeight := w.received == w.height, w.waiting.Bounds().Dy()

	y := 0
	if w.waitingRows > 0 {
		y = w.hold(&src, 0)
		if w.waitingRows < mcuHeight && !last {
			return nil
		}
		held, _ := newSource(w.waiting, color.RGBA{})
		held.height, w.waitingRows = w.waitingRows, 0
		if err := w.encoder.encodeRows(&held); err != nil {
			return err
		}
	}
	whole := src
	if whole.top, whole.height = y, src.height-y; !last {
		whole.height -= whole.height % mcuHeight
	}
	if whole.height > 0 {
		if err := w.encoder.encodeRows(&whole); err != nil {
			return err
		}
	}
	w.hold(&src, y+whole.height)
	return nil
}

// hold copies rows from y on while there is room, and returns the next.
func (w *Writer) hold(src *source, y int) int {
	for ; y < src.height && w.waitingRows < w.waiting.Bounds().Dy(); y++ {
		src.copyRow(w.waiting, w.waitingRows, y)
		w.waitingRows++
	}
	return y
}

// Close completes the file. It is an error if rows are missing. It does not
// close the underlying writer, and a second call repeats the first's result.
func (w *Writer) Close() error {
	switch {
	case w.encoder == nil:
		return w.err
	case w.received < w.height:
		return w.end(imageError("only %d of its %d rows were written", w.received, w.height))
	}
	return w.end(w.encoder.finish())
}

func (w *Writer) end(err error) error {
	w.encoder.release()
	w.encoder, w.waiting, w.err = nil, nil, err
	return err
}

func (w *Writer) ended() error {
	if w.err != nil {
		return w.err
	}
	return errClosed
}

// newBuffer returns an image that holds rows of src without loss.
func (src *source) newBuffer(rows int) image.Image {
	r := image.Rect(0, 0, src.width, rows)
	switch {
	case src.gray != nil:
		return image.NewGray(r)
	case src.ycbcr != nil:
		return image.NewYCbCr(r, image.YCbCrSubsampleRatio444)
	}
	return image.NewRGBA(r)
}

func (src *source) fits(buffer image.Image) bool {
	switch buffer.(type) {
	case *image.Gray:
		return src.gray != nil
	case *image.YCbCr:
		return src.ycbcr != nil
	}
	return src.rgba != nil
}

// copyRow copies row y to row at of a buffer that fits.
func (src *source) copyRow(buffer image.Image, at, y int) {
	row := func(pix []byte, stride int) []byte { return pix[at*stride:][:stride] }
	switch m := buffer.(type) {
	case *image.Gray:
		src.luma(row(m.Pix, m.Stride), y, nil)
	case *image.YCbCr:
		src.luma(row(m.Y, m.YStride), y, nil)
		fullChroma(row(m.Cb, m.CStride), row(m.Cr, m.CStride), src.ycbcr, 0, y)
	case *image.RGBA:
		copy(row(m.Pix, m.Stride), src.rgba(y, row(m.Pix, m.Stride)))
	}
}
