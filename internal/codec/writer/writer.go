// Package writer turns quantized coefficients into a JPEG file, in the order of
// T.81 Figure B.2: tables, the frame header, the scans, and EOI.
//
// There are two ways in. [Writer.WriteFrame] takes a whole picture, divides it
// into scans (script.go) and codes them (scans.go). [Writer.BeginStream] starts a
// single scan whose tokens arrive a strip at a time (stream.go). Either way the
// bytes do not depend on the number of workers.
//
// A lossless frame has samples in place of coefficients, and its scans code
// their differences (lossless.go).
package writer

import (
	"cmp"
	"context"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/predict"
)

// Options choose the coding process, and what surrounds the picture.
type Options struct {
	// Head is SOI and the segments that precede the tables. Trailer follows EOI.
	Head, Trailer []byte

	Progressive     bool // T.81 Annex G
	Arithmetic      bool // T.81 Annex D
	Optimize        bool // Huffman tables for this picture (T.81 K.2); Progressive implies it
	RestartInterval int  // in MCUs (T.81 B.2.4.4)
	// OmitTables leaves out DQT and DHT (T.81 B.4). Huffman tables must be the standard ones.
	OmitTables bool
	// Predictor and PointTransform are for a lossless frame. Predictor 0 asks for the best.
	Predictor      predict.Predictor
	PointTransform int
	// SearchBlocks, unless 0, asks for the smallest progressive scan script, as
	// judged on about this many blocks of each component.
	SearchBlocks int
	Workers      int
}

// The typical tables of T.81 K.3 lack the end-of-band runs of progressive scans.
func (o *Options) optimizing() bool { return o.Optimize || o.Progressive }

// CanStream reports whether a scan can be coded before the whole picture is known.
func (o *Options) CanStream() bool { return !o.optimizing() && !o.Arithmetic }

// A Writer writes one file after another, and reuses its memory. Each begins with Reset.
type Writer struct {
	out      output
	options  Options
	ctx      context.Context // during WriteFrame
	frame    *frame.Frame
	segments []byte // scratch
	huffman  huffman.Writer

	differences [4][]int16 // of each component of a lossless frame
}

var standardTables = sync.OnceValue(huffman.Standard)

// Reset starts a file for the frame f, and writes nothing yet.
func (w *Writer) Reset(out io.Writer, f *frame.Frame, o Options) {
	w.out.to, w.frame, w.options = out, f, o
	w.huffman.OmitTables, w.differences = o.OmitTables, [4][]int16{}
}

// keptSegments is the most memory that an idle Writer keeps for headers.
const keptSegments = 256 << 10

// Release drops all that belongs to the caller.
func (w *Writer) Release() {
	w.Reset(nil, nil, Options{})
	w.ctx = nil
	if cap(w.segments) > keptSegments {
		w.segments = nil
	}
}

// WriteFrame writes the whole file from the frame's blocks or samples.
func (w *Writer) WriteFrame(ctx context.Context) error {
	w.ctx = ctx
	script, err := w.script()
	if err := cmp.Or(err, w.ctx.Err()); err != nil {
		return err
	}
	if err := w.writeHeaders(); err != nil {
		return err
	}
	if err := w.writeScans(script); err != nil {
		return err
	}
	return w.writeEnd()
}

func (w *Writer) writeEnd() error {
	w.segments = jfif.AppendMarker(w.segments[:0], jfif.EOI)
	_, err := w.out.Write(w.segments)
	if err == nil && len(w.options.Trailer) > 0 {
		_, err = w.out.Write(w.options.Trailer)
	}
	return err
}

// An output passes bytes on to the caller's writer. The Huffman writer keeps a
// reference to the output, and so none to the caller's.
type output struct{ to io.Writer }

func (o *output) Write(p []byte) (int, error) {
	n, err := o.to.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, err
}
