package mpf

import (
	"bytes"
	"encoding/binary"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/jfif"
)

// An Entry describes one picture (DC-007 5.2.3.3). The first is the file's own.
type Entry struct {
	// Type is the MP type code. Its top byte is the class.
	Type uint32
	Size uint32
}

// IsPreview reports whether the picture is a large thumbnail of the first.
func (e Entry) IsPreview() bool { return e.Type>>16 == 1 }

// IsGainMap reports whether the index calls the picture a gain map. Most leave its type undefined.
func (e Entry) IsGainMap() bool { return e.Type>>16 == 5 }

// list returns the bytes of a field that holds a list, or nil.
func list(index exif.TIFF, tag uint16) []byte {
	field := index.Find(index.First(), tag)
	if field == nil {
		return nil
	}
	return index.Slice(index.Order.Uint32(field[8:]), index.Order.Uint32(field[4:]))
}

// Entries returns what an index lists. It returns nil for any other segment.
func Entries(s jfif.Segment) []Entry {
	if !IsIndex(s) {
		return nil
	}
	index, ok := exif.Parse(s.Payload[len(name):])
	if !ok {
		return nil
	}
	var entries []Entry
	for e := list(index, tagEntries); len(e) >= entrySize; e = e[entrySize:] {
		entries = append(entries, Entry{Type: index.Order.Uint32(e) & 0xFFFFFF, Size: index.Order.Uint32(e[4:])})
	}
	return entries
}

// Offsets returns, for each of an index's [Entries], how far its picture lies from the start of the index's payload.
func Offsets(s jfif.Segment) (offsets []int64) {
	index, _ := exif.Parse(s.Payload[len(name):])
	for i := range Entries(s) {
		offsets = append(offsets, int64(len(name))+int64(index.Order.Uint32(list(index, tagEntries)[i*entrySize+8:])))
	}
	return offsets
}

// A Place says where in a new trailer the picture of an entry lies.
type Place struct{ Entry, Offset, Size int }

// Rebuild returns a copy of an index that lists only the first picture and the
// placed ones. Each place must be for another of its [Entries], after the
// first. The offsets count from the trailer's start until [Anchor] is called.
func Rebuild(s jfif.Segment, places []Place) jfif.Segment {
	old, _ := exif.Parse(s.Payload[len(name):])
	s.Payload = bytes.Clone(s.Payload)
	index := exif.TIFF{Data: s.Payload[len(name):], Order: old.Order}
	places = append([]Place{{}}, places...)

	entries := shorten(index, old, tagEntries, entrySize, places)
	shorten(index, old, tagIDs, idSize, places)
	if count := index.Find(index.First(), tagCount); count != nil {
		index.Order.PutUint32(count[8:], uint32(len(places)))
	}
	renumbered := make(map[uint16]uint16) // dependent pictures count from 1, and 0 is none
	for i, p := range places {
		renumbered[uint16(p.Entry+1)] = uint16(i + 1)
	}
	for i := range len(entries) / entrySize {
		e := entries[i*entrySize:]
		index.Order.PutUint32(e[4:], uint32(places[i].Size))
		index.Order.PutUint32(e[8:], uint32(places[i].Offset))
		first, second := renumbered[index.Order.Uint16(e[12:])], renumbered[index.Order.Uint16(e[14:])]
		index.Order.PutUint16(e[12:], first)
		index.Order.PutUint16(e[14:], second)
		if first == 0 && second == 0 {
			const hasDependents = 1 << 31
			index.Order.PutUint32(e, index.Order.Uint32(e)&^hasDependents)
		}
	}
	return s
}

// Bare returns an index that lists the same pictures and says nothing else, such as their unique IDs.
func Bare(s jfif.Segment) jfif.Segment {
	old, ok := exif.Parse(s.Payload[len(name):])
	if !ok {
		return jfif.Segment{Marker: s.Marker, Payload: []byte(name)}
	}
	bare := indexOf(s.Payload[:len(name)+4], old.Order, list(old, tagEntries))
	if len(bare.Payload) > jfif.MaxPayload {
		return s // its entries are all that it has room for
	}
	return bare
}

// ForOneMore returns an index of the picture and one more, of some size, as [Rebuild] does.
func ForOneMore(size int) jfif.Segment {
	const baselinePrimary = 0x030000 // DC-007 5.2.3.3.1
	entries := make([]byte, 2*entrySize)
	binary.BigEndian.PutUint32(entries, baselinePrimary)
	binary.BigEndian.PutUint32(entries[entrySize+4:], uint32(size))
	return indexOf([]byte(name+"MM\x00*"), binary.BigEndian, entries)
}

// indexOf returns an index of some entries. Its start ends with TIFF's byte order and 42.
func indexOf(start []byte, order binary.ByteOrder, entries []byte) jfif.Segment {
	const long, undefined, entriesAt = 4, 7, 50
	type field struct {
		Tag, Type    uint16
		Count, Value uint32
	}
	header := struct {
		First  uint32
		Count  uint16
		Fields [3]field
		Next   uint32
	}{First: 8, Count: 3, Fields: [3]field{
		{tagVersion, undefined, 4, order.Uint32([]byte("0100"))},
		{tagCount, long, 1, uint32(len(entries) / entrySize)},
		{tagEntries, undefined, uint32(len(entries)), entriesAt},
	}}
	payload, _ := binary.Append(bytes.Clone(start), order, header) // it has a fixed size
	return jfif.Segment{Marker: jfif.APP2, Payload: append(payload, entries...)}
}

// shorten makes a list of the index hold the placed pictures' records alone, and returns it.
func shorten(index, old exif.TIFF, tag uint16, recordSize int, places []Place) []byte {
	from, to, field := list(old, tag), list(index, tag), index.Find(index.First(), tag)
	var kept []byte
	for _, p := range places {
		if end := (p.Entry + 1) * recordSize; end <= len(from) {
			kept = append(kept, from[end-recordSize:end]...)
		}
	}
	if len(kept) == 0 || len(kept) > len(to) {
		return nil
	}
	clear(to)
	index.Order.PutUint32(field[4:], uint32(len(kept)))
	return to[:copy(to, kept)]
}

// Anchor completes an index from [Rebuild] in a file that ends in a trailer of the given length.
func Anchor(file []byte, trailer int) {
	at, length := locate(file)
	index, ok := exif.Parse(file[at : at+length])
	if !ok {
		return
	}
	entries, pictureLen := list(index, tagEntries), len(file)-trailer
	if len(entries) < entrySize {
		return
	}
	index.Order.PutUint32(entries[4:], uint32(pictureLen))
	for e := entries[entrySize:]; len(e) >= entrySize; e = e[entrySize:] {
		index.Order.PutUint32(e[8:], index.Order.Uint32(e[8:])+uint32(pictureLen-at))
	}
}
