// Package exif reads and patches the few EXIF fields that concern a codec.
// EXIF is a TIFF structure: a header, then directories of 12-byte entries
// (CIPA DC-008 4.6.2, where a directory is called an IFD). Data may be damaged
// in any way; a field that cannot be found is absent.
package exif

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
)

// The tags (DC-008 4.6.3 to 4.6.5).
const (
	// In the first directory, which describes the picture.
	tagOrientation = 0x0112
	tagExifIFD     = 0x8769 // the offset of the Exif directory

	// In the Exif directory.
	tagWidth  = 0xA002 // PixelXDimension
	tagHeight = 0xA003 // PixelYDimension

	// In the second directory, which describes the thumbnail.
	tagThumbnail       = 0x0201 // JPEGInterchangeFormat, an offset
	tagThumbnailLength = 0x0202
)

// The types of value that hold an unsigned integer of 16 or 32 bits.
const (
	typeShort = 3
	typeLong  = 4
)

const entryLen = 12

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

// IsNumber reports whether an entry holds one integer.
func (t TIFF) IsNumber(e Entry) bool {
	kind, count := t.Order.Uint16(e[2:]), t.Order.Uint32(e[4:])
	return count == 1 && (kind == typeShort || kind == typeLong)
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

func (t TIFF) setNumber(e Entry, v uint16) {
	if e != nil {
		switch t.Order.Uint16(e[2:]) {
		case typeShort:
			t.Order.PutUint16(e[8:], v)
		case typeLong:
			t.Order.PutUint32(e[8:], uint32(v))
		}
	}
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

// Upright returns a copy of data for the picture after its turn. The
// orientation becomes 1, and the recorded size follows. A thumbnail would now
// lie on its side, so it is unlinked.
func Upright(data []byte) []byte {
	transposed := orient.TurnFor(Orientation(data)).Transpose
	data = slices.Clone(data)
	t, ok := Parse(data)
	if !ok {
		return data
	}
	t.setNumber(t.Find(t.First(), tagOrientation), 1)
	width, height := t.size()
	hasSize := width != 0 && height != 0
	if transposed && hasSize {
		t.setSize(height, width)
	}
	t.unlinkThumbnail()
	return data
}

// Resized returns a copy of data for an edited picture of the given size, without the thumbnail.
func Resized(data []byte, width, height int) []byte {
	data = slices.Clone(data)
	if t, ok := Parse(data); ok {
		t.setSize(width, height)
		t.unlinkThumbnail()
	}
	return data
}

func (t TIFF) sizeEntries() (width, height Entry) {
	if directory := t.Number(t.Find(t.First(), tagExifIFD)); directory != 0 {
		return t.Find(directory, tagWidth), t.Find(directory, tagHeight)
	}
	return nil, nil
}

func (t TIFF) size() (width, height int) {
	w, h := t.sizeEntries()
	return int(t.Number(w)), int(t.Number(h))
}

func (t TIFF) setSize(width, height int) {
	w, h := t.sizeEntries()
	t.setNumber(w, uint16(width))
	t.setNumber(h, uint16(height))
}

// unlinkThumbnail cuts off the second directory, and blanks its JPEG data,
// which could show what a crop has removed.
func (t TIFF) unlinkThumbnail() {
	count := t.Slice(t.First(), 2)
	if count == nil {
		return
	}
	link := t.Slice(t.First()+2+entryLen*uint32(t.Order.Uint16(count)), 4)
	if link == nil || t.Order.Uint32(link) == 0 {
		return
	}
	second := t.Order.Uint32(link)
	thumbnail := t.Slice(t.Number(t.Find(second, tagThumbnail)), t.Number(t.Find(second, tagThumbnailLength)))
	if bytes.HasPrefix(thumbnail, []byte{0xFF, 0xD8}) {
		clear(thumbnail)
	}
	clear(link)
}

// UprightXMP returns a copy of an XMP packet in which the orientation, as an
// attribute or as an element, is 1.
func UprightXMP(packet []byte) []byte {
	packet = slices.Clone(packet)
	for rest := packet; ; {
		_, after, found := bytes.Cut(rest, []byte("tiff:Orientation"))
		if !found {
			return packet
		}
		rest = bytes.TrimLeft(after, "=>\"' \t\r\n")
		isTurned := len(rest) > 0 && rest[0] >= '2' && rest[0] <= '8'
		if isTurned {
			rest[0] = '1'
		}
	}
}
