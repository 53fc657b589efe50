package jfif

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// A Segment is a marker and what it holds.
type Segment struct {
	Marker  Marker
	Payload []byte // without the length; nil for a marker that stands alone
}

// ErrNoSOI reports data that does not begin as a JPEG file does.
var ErrNoSOI = errors.New("missing SOI marker")

// A Reader splits a file into segments and coded data. It is as lenient as
// browsers are: stray bytes between segments are skipped.
type Reader struct {
	src    io.Reader
	err    error  // from src
	buffer []byte // unread from next on
	next   int
	base   int64 // the offset of buffer[0] in the file
	marker int64 // the offset of the last marker
}

// Reads are short in headers, so that little is taken from a caller who wants no more.
const (
	headerChunk = 4 << 10
	dataChunk   = 32 << 10
)

// NewReader returns a Reader for the file in src.
func NewReader(src io.Reader) *Reader { return &Reader{src: src} }

// Reset turns to another file, and keeps the Reader's memory.
func (r *Reader) Reset(src io.Reader) { *r = Reader{src: src, buffer: r.buffer[:0]} }

// Offset returns the number of bytes consumed.
func (r *Reader) Offset() int64 { return r.base + int64(r.next) }

// MarkerOffset returns where the segment that Next last found begins.
func (r *Reader) MarkerOffset() int64 { return r.marker }

// need buffers n unread bytes, reading a chunk at a time, or reports false.
func (r *Reader) need(n, chunk int) bool {
	for idle := 0; len(r.buffer)-r.next < n; {
		if r.err != nil {
			return false
		}
		r.base += int64(r.next)
		r.buffer, r.next = r.buffer[:copy(r.buffer, r.buffer[r.next:])], 0
		size := max(n, chunk)
		r.buffer = slices.Grow(r.buffer, size-len(r.buffer))
		got, err := r.src.Read(r.buffer[len(r.buffer):size])
		if got < 0 || got > size-len(r.buffer) {
			got, err = 0, errors.New("jfif: the reader returned an impossible count")
		}
		if idle++; got > 0 {
			idle = 0
		} else if err == nil && idle > 100 {
			err = io.ErrNoProgress
		}
		r.buffer, r.err = r.buffer[:len(r.buffer)+got], err
	}
	return true
}

// Next returns the next segment, whose payload is valid until the next call.
// After SOS, call [Reader.ReadScan], or Next skips the coded data. Whenever the
// file ends, even within a segment, the error is [io.EOF].
func (r *Reader) Next() (Segment, error) {
	if r.Offset() == 0 {
		if !r.need(2, headerChunk) {
			return Segment{}, r.err
		}
		if r.buffer[0] != 0xFF || Marker(r.buffer[1]) != SOI {
			return Segment{}, ErrNoSOI
		}
	}
	for {
		m, ok := r.seekMarker(nil, headerChunk)
		if !ok {
			return Segment{}, r.err
		}
		r.marker = r.Offset()
		r.next += 2
		switch {
		case m == SOI || m == EOI:
			return Segment{Marker: m}, nil
		case m < SOF0 || m.isRestart():
			continue
		case !r.need(2, headerChunk):
			return Segment{}, r.err
		}
		// A length that does not even cover itself is taken for an empty segment.
		length := max(read16(r.buffer[r.next:]), 2)
		if !r.need(length, headerChunk) {
			r.next = len(r.buffer)
			return Segment{}, r.err
		}
		r.next += length
		return Segment{m, r.buffer[r.next-length+2 : r.next : r.next]}, nil
	}
}

// seekMarker stops before the next marker. It unstuffs what it passes into d,
// unless that is nil.
func (r *Reader) seekMarker(d *ScanData, chunk int) (m Marker, ok bool) {
	for r.need(1, chunk) {
		unread := r.buffer[r.next:]
		i := bytes.IndexByte(unread, 0xFF)
		if i < 0 {
			i = len(unread)
		}
		d.add(unread[:i])
		if r.next += i; i == len(unread) {
			continue
		}
		if !r.need(2, chunk) {
			r.next++
			break
		}
		switch m := r.buffer[r.next+1]; m {
		case 0:
			d.add(r.buffer[r.next : r.next+1])
			r.next += 2
		case 0xFF: // a fill byte, T.81 B.1.1.2
			r.next++
		default:
			return Marker(m), true
		}
	}
	return 0, false
}

// Read reads the bytes that follow what was consumed, such as data after EOI.
func (r *Reader) Read(p []byte) (int, error) {
	if !r.need(1, dataChunk) {
		return 0, r.err
	}
	n := copy(p, r.buffer[r.next:])
	r.next += n
	return n, nil
}

func read16(b []byte) int { return int(b[0])<<8 | int(b[1]) }
