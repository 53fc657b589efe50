package jpeg

import (
	"context"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/forward"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/writer"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// An encoder joins the two stages for one picture. It is pooled without the
// memory that grows with the picture.
type encoder struct {
	out       io.Writer
	options   Options
	head      []byte // SOI and the metadata after it
	frame     frame.Frame
	streaming bool        // strips go straight into the file
	blocks    []dct.Block // of the frame, unless streaming; from pages.Get

	forward forward.Transformer // pixels to coefficients
	file    writer.Writer       // coefficients to bytes
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

func newEncoder(w io.Writer, o *Options) *encoder {
	e := encoders.Get().(*encoder)
	e.out, e.options = w, *o
	return e
}

// startFile checks the metadata, and readies the writer for f. With Tune, the
// scan script is searched for on about searchBlocks of each component.
func (e *encoder) startFile(f *frame.Frame, searchBlocks int) error {
	o, space := &e.options, ColorSpace(f.ColorSpace)
	m := orDefault(o.Metadata)
	if err := m.check(space); err != nil {
		return err
	}
	e.head = m.appendSegments(jfif.AppendMarker(e.head[:0], jfif.SOI), space)
	needsOwnCodes := f.Lossless || f.Bits() > 8 // the tables of T.81 K.3 lack their larger categories
	coding := writer.Options{
		Head: e.head, Trailer: m.Trailer,
		Progressive: o.Progressive, Arithmetic: o.Arithmetic, Optimize: o.Optimize || o.needsWholePicture() || needsOwnCodes,
		OmitTables: o.OmitTables, Predictor: o.Predictor, PointTransform: o.PointTransform,
		RestartInterval: o.RestartInterval, Workers: o.Workers,
	}
	if o.Tune != TuneNone {
		coding.SearchBlocks = searchBlocks
	}
	e.streaming = coding.CanStream()
	e.file.Reset(e.out, f, coding)
	return nil
}

// A tuned encode searches for its scan script on a sample, to save time. Lossless
// rewriting has nothing else to spend time on, and looks at nearly everything.
const tunedSearchBlocks, losslessSearchBlocks = 4000, 1 << 17

// writeFrame writes a file from coefficients that are quantized already.
func (e *encoder) writeFrame(ctx context.Context, f *frame.Frame, searchBlocks int) error {
	if err := e.startFile(f, searchBlocks); err != nil {
		return err
	}
	return e.file.WriteFrame(ctx)
}

// keptHead is the most memory that a pooled encoder keeps for metadata.
const keptHead = 256 << 10

// release gives the encoder's memory back. It is never deferred: an encoder that
// a panic has left halfway is not used again.
func (e *encoder) release() {
	e.forward.Release()
	e.file.Release()
	pages.Put(e.blocks)
	clear(e.frame.Components) // they point into the blocks
	if cap(e.head) > keptHead {
		e.head = nil
	}
	e.out, e.options, e.blocks = nil, Options{}, nil
	encoders.Put(e)
}

// orBackground takes a nil context for one that never ends.
func orBackground(ctx context.Context) context.Context {
	if ctx == nil {
		return context.Background()
	}
	return ctx
}
