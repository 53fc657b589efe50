package jfif

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"math/bits"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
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

	// During LookAhead the buffer keeps all from index mark on, and horizon is
	// the index at which the file seems to end.
	looking       bool
	mark, horizon int
}

// Reads are short in headers, so that little is taken from a caller who wants no more.
const (
	headerChunk = 4 << 10
	dataChunk   = 32 << 10
)

// NewReader returns a Reader for the file in src.
func NewReader(src io.Reader) *Reader { return &Reader{src: src} }

// keptBuffer is the most memory that Reset keeps. Only LookAhead needs more.
const keptBuffer = 512 << 10

// Reset turns to another file, and keeps the Reader's memory.
func (r *Reader) Reset(src io.Reader) {
	r.release()
	*r = Reader{src: src, buffer: r.buffer[:0]}
}

// release gives back a buffer that LookAhead has made large.
func (r *Reader) release() {
	if cap(r.buffer) > keptBuffer {
		pages.Put(r.buffer)
		r.buffer = nil
	}
}

// Offset returns the number of bytes consumed.
func (r *Reader) Offset() int64 { return r.base + int64(r.next) }

// MarkerOffset returns where the segment that Next last found begins.
func (r *Reader) MarkerOffset() int64 { return r.marker }

// LookAhead runs look, and then returns to where the Reader was. All that look
// reads is held in memory, so for it the file ends after limit bytes. Calls may nest.
func (r *Reader) LookAhead(limit int, look func()) {
	offset, marker := r.Offset(), r.marker
	wasLooking, horizon := r.looking, r.base+int64(r.horizon)
	if wasLooking {
		limit = min(limit, r.horizon-r.next)
	} else {
		r.mark = r.next
	}
	r.looking, r.horizon = true, r.next+min(max(limit, 0), math.MaxInt-r.next)
	look()
	r.looking, r.horizon = wasLooking, int(horizon-r.base)
	r.next, r.marker = int(offset-r.base), marker
}

// unread returns the buffered bytes that may be consumed.
func (r *Reader) unread() []byte {
	if r.looking {
		return r.buffer[r.next:min(len(r.buffer), r.horizon)]
	}
	return r.buffer[r.next:]
}

// need buffers n unread bytes, reading a chunk at a time.
func (r *Reader) need(n, chunk int) error {
	if r.looking && n > r.horizon-r.next {
		return cmp.Or(r.need(r.horizon-r.next, chunk), io.EOF)
	}
	for idle := 0; len(r.buffer)-r.next < n; {
		if r.err != nil {
			return r.err
		}
		r.discard()
		room := r.grow(max(n, chunk) - (len(r.buffer) - r.next))
		got, err := r.src.Read(room)
		idle++
		switch {
		case got < 0 || got > len(room):
			got, err = 0, errors.New("jfif: the reader returned an impossible count")
		case got > 0:
			idle = 0
		case err == nil && idle > 100:
			err = io.ErrNoProgress
		}
		r.buffer, r.err = r.buffer[:len(r.buffer)+got], err
	}
	return nil
}

// discard drops the bytes that are not needed again.
func (r *Reader) discard() {
	n := r.next
	if r.looking {
		n = r.mark
	}
	if n > 0 {
		r.buffer = r.buffer[:copy(r.buffer, r.buffer[n:])]
		r.base, r.next, r.mark, r.horizon = r.base+int64(n), r.next-n, 0, r.horizon-n
	}
}

// grow returns room for n more bytes after the buffer.
func (r *Reader) grow(n int) []byte {
	size := len(r.buffer) + n
	if size > cap(r.buffer) {
		capacity := 2 * cap(r.buffer)
		if r.looking {
			// The next power of four, so that the total follows from the file's length and not from its header's.
			capacity = 1 << min((bits.Len(uint(cap(r.buffer)))+1)&^1, bits.UintSize-2)
		}
		if r.looking && capacity > r.horizon/2 {
			capacity = min(r.horizon, math.MaxInt-dataChunk) + dataChunk // the last step that is needed
		}
		larger := pages.Get[byte](max(size, capacity))[:0]
		larger = append(larger, r.buffer...)
		r.release()
		r.buffer = larger
	}
	return r.buffer[len(r.buffer):size]
}

// Next returns the next segment, whose payload is valid until the next call.
// After SOS, call [Reader.ReadData] or [Reader.ReadScan], or Next skips the coded
// data. Whenever the file ends, even within a segment, the error is [io.EOF].
func (r *Reader) Next() (Segment, error) {
	if r.Offset() == 0 {
		if err := r.need(2, headerChunk); err != nil {
			return Segment{}, err
		}
		if r.buffer[0] != 0xFF || Marker(r.buffer[1]) != SOI {
			return Segment{}, ErrNoSOI
		}
	}
	for {
		_, m, err := r.unstuff(nil, headerChunk)
		if err != nil {
			return Segment{}, err
		}
		r.marker = r.Offset()
		r.next += 2
		switch {
		case m == SOI || m == EOI:
			return Segment{Marker: m}, nil
		case m < SOF0 || m.isRestart():
			continue
		}
		if err := r.need(2, headerChunk); err != nil {
			return Segment{}, err
		}
		// A length that does not even cover itself is taken for an empty segment.
		length := max(read16(r.buffer[r.next:]), 2)
		if err := r.need(length, headerChunk); err != nil {
			r.next += len(r.unread())
			return Segment{}, err
		}
		r.next += length
		return Segment{m, r.buffer[r.next-length+2 : r.next : r.next]}, nil
	}
}

// ReadData reads coded data into dst, without the zero byte that is stuffed in
// after each 0xFF (T.81 B.1.1.5). It stops when dst is full, when the file ends,
// or before a marker, which it returns and leaves unread. Otherwise next is 0.
// With a nil dst it skips all data up to the marker, and n is 0. As [io.Reader] may, it uses all of dst as scratch.
func (r *Reader) ReadData(dst []byte) (n int, next Marker, err error) {
	return r.unstuff(dst, dataChunk)
}

func (r *Reader) unstuff(dst []byte, chunk int) (n int, next Marker, err error) {
	for dst == nil || n < len(dst) {
		if err := r.need(1, chunk); err != nil {
			return n, 0, err
		}
		written, read := unstuffVector(dst[n:], r.unread())
		n, r.next = n+written, r.next+read
		plain := r.unread()
		if dst != nil {
			plain = plain[:min(len(plain), len(dst)-n)]
		}
		i := bytes.IndexByte(plain, 0xFF)
		if i >= 0 {
			plain = plain[:i]
		}
		n += copy(dst[n:], plain)
		r.next += len(plain)
		if i < 0 {
			continue
		}
		if err := r.need(2, chunk); err != nil {
			r.next++
			return n, 0, err
		}
		switch m := r.buffer[r.next+1]; m {
		case 0:
			n += copy(dst[n:], "\xFF")
			r.next += 2
		case 0xFF: // a fill byte, T.81 B.1.1.2
			fill, last := r.unread(), 1
			for last+1 < len(fill) && fill[last+1] == 0xFF {
				last++
			}
			r.next += last
		default:
			return n, Marker(m), nil
		}
	}
	return n, 0, nil
}

// Read reads the bytes that follow what was consumed, such as data after EOI.
func (r *Reader) Read(p []byte) (int, error) {
	if err := r.need(1, dataChunk); err != nil {
		return 0, err
	}
	n := copy(p, r.unread())
	r.next += n
	return n, nil
}

func read16(b []byte) int { return int(b[0])<<8 | int(b[1]) }
