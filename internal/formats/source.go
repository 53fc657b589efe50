package formats

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
)

// A Source is a file of known length, for one call. It remembers how reading went wrong.
type Source struct {
	Size int64

	at        io.ReaderAt
	ctx       context.Context
	kind      Kind
	maxPixels int64
	workers   int

	exhausted bool  // something asked for bytes past the end
	failure   error // the first I/O error, or the context's
}

// A Span is a part of a file. Metadata chunks are only noted as spans while a
// file is walked, so that a repeated one is not unpacked again and again.
type Span struct{ Offset, Length int64 }

// End returns the offset after the span.
func (s Span) End() int64 { return s.Offset + s.Length }

// Admit checks the size that a file claims, and enters it in the header.
func (s *Source) Admit(h *Header, width, height int64) error {
	h.Width, h.Height = int(width), int(height)
	return CheckPixels(width, height, s.maxPixels)
}

// Context returns the call's context, for a decoder that takes one. If that fails, ask [Source.Stopped] why.
func (s *Source) Context() context.Context { return s.ctx }

// Stopped returns the context's error. It is for work that goes on long without reading.
func (s *Source) Stopped() error {
	s.failure = cmp.Or(s.failure, s.ctx.Err())
	return s.failure
}

// ReadAt implements [io.ReaderAt].
func (s *Source) ReadAt(p []byte, offset int64) (int, error) {
	if err := s.Stopped(); err != nil {
		return 0, err
	}
	n, err := s.at.ReadAt(p, offset)
	switch {
	case n == len(p):
		return n, nil
	case errors.Is(err, io.EOF):
		// A buffered reader asks for more than it needs; only an empty answer proves a lack.
		s.exhausted = s.exhausted || n == 0
		return n, io.EOF
	}
	s.failure = cmp.Or(err, io.ErrNoProgress)
	return n, s.failure
}

// Stream returns a reader that starts at the first byte.
func (s *Source) Stream() *bufio.Reader { return bufio.NewReaderSize(&stream{source: s}, 32<<10) }

// A stream differs from an io.SectionReader in that it lets the source see a read past the end.
type stream struct {
	source *Source
	offset int64
}

func (r *stream) Read(p []byte) (int, error) {
	n, err := r.source.ReadAt(p, r.offset)
	r.offset += int64(n)
	if n > 0 {
		return n, nil
	}
	return 0, err
}

// CutOff returns the error for a file that ends too early.
func (s *Source) CutOff() error { return cutOffAt(s.Size) }

// Need fails unless the file is at least end bytes long.
func (s *Source) Need(end int64) error {
	if end > s.Size {
		return Worded(errCutOff, "the file is cut off: it has %d bytes and needs at least %d", s.Size, end)
	}
	return nil
}

// Fill reads exactly len(p) bytes.
func (s *Source) Fill(p []byte, offset int64) error {
	if len(p) == 0 {
		return nil
	}
	_, err := s.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		return s.CutOff()
	}
	return err
}

// Bytes returns exactly n bytes, and takes no memory for more than the file has.
func (s *Source) Bytes(offset, n int64) ([]byte, error) {
	if err := s.Need(offset + n); err != nil {
		return nil, err
	}
	p := make([]byte, n)
	return p, s.Fill(p, offset)
}
