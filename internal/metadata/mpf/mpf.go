// Package mpf keeps a multi-picture index (CIPA DC-007) true when its file is
// rewritten. The index is an APP2 segment that locates gain maps and previews
// after EOI, by their distance from itself.
package mpf

import (
	"bytes"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	name       = "MPF\x00"
	tagVersion = 0xB000
	tagCount   = 0xB001
	tagEntries = 0xB002
	tagIDs     = 0xB003
	idSize     = 33 // DC-007 5.2.3.4
	entrySize  = 16 // attributes, size, offset, and two dependent pictures (DC-007 5.2.3.3)
)

// IsIndex reports whether a segment is a multi-picture index.
func IsIndex(s jfif.Segment) bool {
	return s.Marker == jfif.APP2 && bytes.HasPrefix(s.Payload, []byte(name))
}

// locate returns the offset and length of the index's TIFF structure in a file.
func locate(file []byte) (offset, length int) {
	r := jfif.NewReader(bytes.NewReader(file))
	for s, err := r.Next(); err == nil && s.Marker != jfif.SOS; s, err = r.Next() {
		if IsIndex(s) {
			length = len(s.Payload) - len(name)
			return int(r.Offset()) - length, length
		}
	}
	return 0, 0
}

// Relink mends the index in a rewritten copy of the file. Both end in the same
// trailer of the given length.
func (t *Tracker) Relink(rewritten []byte, trailer int) {
	after, length := locate(rewritten)
	index, ok := exif.Parse(rewritten[after : after+length])
	if !ok {
		return
	}
	shift := int64(len(rewritten)-after) - (t.length - t.index)
	for entries := list(index, tagEntries); len(entries) >= entrySize; entries = entries[entrySize:] {
		if offset := index.Order.Uint32(entries[8:]); offset == 0 { // the first picture
			index.Order.PutUint32(entries[4:], uint32(len(rewritten)-trailer))
		} else {
			index.Order.PutUint32(entries[8:], offset+uint32(shift))
		}
	}
}
