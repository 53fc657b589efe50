package mpf

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/jpegkit/jpegkit/jfif"
)

// A Tracker is a reader that notes where the index lies in the file that it
// passes on, and how long the file is. It keeps none of the data.
type Tracker struct {
	src    io.Reader
	length int64 // read so far
	index  int64 // the offset of the index's TIFF structure, or 0
	done   bool  // the index or the picture's end has been seen

	head []byte // the current segment's marker, length and name, as far as they have come
	skip int    // the bytes left of a segment that is not the index
}

// NewTracker returns a Tracker for the file in r.
func NewTracker(r io.Reader) *Tracker { return &Tracker{src: r} }

// Track returns a Tracker that has seen a whole file.
func Track(file []byte) *Tracker {
	t := new(Tracker)
	t.see(file)
	return t
}

func (t *Tracker) Read(p []byte) (int, error) {
	n, err := t.src.Read(p)
	if n < 0 || n > len(p) {
		return n, err // the decoder reports a reader that breaks its contract
	}
	t.see(p[:n])
	return n, err
}

func (t *Tracker) see(data []byte) {
	t.length += int64(len(data))
	for rest := data; len(rest) > 0 && !t.done; {
		switch {
		case t.skip > 0:
			skipped := min(t.skip, len(rest))
			rest, t.skip = rest[skipped:], t.skip-skipped
		case len(t.head) == 0 && rest[0] != 0xFF:
			next := bytes.IndexByte(rest, 0xFF)
			if next < 0 {
				next = len(rest)
			}
			rest = rest[next:]
		default:
			t.head, rest = append(t.head, rest[0]), rest[1:]
			t.examineHead(t.length - int64(len(rest)))
		}
	}
}

// examineHead acts once the head, which ends at an offset, shows what its segment is (T.81 B.1.1).
func (t *Tracker) examineHead(offset int64) {
	const markerLen, payloadAt = 2, 4
	if len(t.head) < markerLen {
		return
	}
	marker := jfif.Marker(t.head[1])
	standsAlone := marker < jfif.SOF0 || marker >= jfif.RST0 && marker <= jfif.SOI
	switch {
	case marker == 0xFF: // a fill byte
		t.head = t.head[:1]
	case marker == jfif.EOI:
		t.done = true
	case standsAlone:
		t.head = t.head[:0]
	case len(t.head) >= payloadAt:
		payload := t.head[payloadAt:]
		left := int(binary.BigEndian.Uint16(t.head[markerLen:])) - len(t.head[markerLen:])
		if IsIndex(jfif.Segment{Marker: marker, Payload: payload}) {
			t.index, t.done = offset, true
		} else if left <= 0 || len(payload) == len(name) {
			t.head, t.skip = t.head[:0], left
		}
	}
}
