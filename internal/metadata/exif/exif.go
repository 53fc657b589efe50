// Package exif reads EXIF data, and keeps it true and private after an edit.
// EXIF is a TIFF structure: a header, then directories of 12-byte entries
// (CIPA DC-008 4.6.2, where a directory is called an IFD). Data may be damaged
// in any way; a field that cannot be found is absent.
//
// [Apply] moves no value, since maker notes hold offsets that only their makers
// know. It takes entries out of their directories, and overwrites their values with zeros.
package exif

import "encoding/binary"

const entryLen = 12

// Identifier comes before EXIF data in a segment (DC-008 4.7.2).
const Identifier = "Exif\x00\x00"

// name is what readers look for. The byte after it only pads, and some cameras write 0xFF.
const name = "Exif\x00"

// CutIdentifier reports whether a payload is EXIF, and returns the data after its identifier.
func CutIdentifier(payload []byte) (data []byte, ok bool) {
	if len(payload) < len(Identifier) || string(payload[:len(name)]) != name {
		return nil, false
	}
	return payload[len(Identifier):], true
}

// A TIFF is the structure that EXIF and multi-picture data share.
type TIFF struct {
	Data  []byte
	Order binary.ByteOrder
}

// Parse checks the header.
func Parse(data []byte) (t TIFF, ok bool) {
	switch {
	case len(data) < 8:
	case string(data[:4]) == "II*\x00":
		return TIFF{data, binary.LittleEndian}, true
	case string(data[:4]) == "MM\x00*":
		return TIFF{data, binary.BigEndian}, true
	}
	return t, false
}

// First returns the offset of the first directory.
func (t TIFF) First() uint32 { return t.Order.Uint32(t.Data[4:]) }

// Slice returns n bytes at an offset, or nil if the data lacks them.
func (t TIFF) Slice(offset, n uint32) []byte {
	if uint64(offset)+uint64(n) > uint64(len(t.Data)) {
		return nil
	}
	return t.Data[offset : offset+n]
}

// An Entry is a tag, a type, a count, and a value or its offset.
type Entry []byte

// Find returns a directory's entry for a tag, or nil.
func (t TIFF) Find(directory uint32, tag uint16) Entry {
	count := t.Slice(directory, 2)
	if count == nil {
		return nil
	}
	entries := t.Data[directory+2:]
	for n := t.Order.Uint16(count); n > 0 && len(entries) >= entryLen; n, entries = n-1, entries[entryLen:] {
		if t.Order.Uint16(entries) == tag {
			return Entry(entries[:entryLen])
		}
	}
	return nil
}

// Number returns the value of an entry that holds one integer, or else 0.
func (t TIFF) Number(e Entry) uint32 {
	if e != nil {
		switch t.Order.Uint16(e[2:]) {
		case typeShort:
			return uint32(t.Order.Uint16(e[8:]))
		case typeLong:
			return t.Order.Uint32(e[8:])
		}
	}
	return 0
}

// Orientation returns the orientation tag, 1 to 8. It is 1, upright, when absent.
func Orientation(data []byte) int {
	if t, ok := Parse(data); ok {
		if v := t.Number(t.Find(t.First(), tagOrientation)); v >= 1 && v <= 8 {
			return int(v)
		}
	}
	return 1
}
