package exif

import (
	"bytes"
	"encoding/binary"
)

const appleSignature, appleTagHeadroom, appleTagGain = "Apple iOS\x00\x00\x01MM", 33, 48

// appleRational returns the bytes of a signed fraction in Apple's maker note, or nil.
func appleRational(data []byte, tag uint16) []byte {
	t, ok := Parse(data)
	if !ok {
		return nil
	}
	field := t.Find(t.Number(t.Find(t.First(), tagExifIFD)), tagMakerNote)
	if field == nil {
		return nil
	}
	note := TIFF{t.Slice(t.Order.Uint32(field[8:]), t.Order.Uint32(field[4:])), binary.BigEndian}
	if !bytes.HasPrefix(note.Data, []byte(appleSignature)) {
		return nil
	}
	e := note.Find(uint32(len(appleSignature)), tag)
	if e == nil || note.Order.Uint16(e[2:]) != typeSignedRational {
		return nil
	}
	return note.Slice(note.Order.Uint32(e[8:]), rationalLen)
}

// AppleHeadroom returns a maker note with only the two numbers of Apple's own from which
// viewers work out the headroom of its gain maps. It is nil if the data has neither.
func AppleHeadroom(data []byte) []byte {
	var entries []rawEntry
	var values []byte
	for _, tag := range []uint16{appleTagHeadroom, appleTagGain} {
		if value := appleRational(data, tag); value != nil {
			entries, values = append(entries, rawEntry{tag, typeSignedRational, 1, uint32(len(values))}), append(values, value...)
		}
	}
	if entries == nil {
		return nil
	}
	for i := range entries {
		entries[i].Value += uint32(len(appleSignature)) + directoryLen(len(entries)) // offsets count from the note's start
	}
	return append(appendDirectory([]byte(appleSignature), binary.BigEndian, entries), values...)
}

// AppleHDRNumbers returns tags 33 and 48 of Apple's maker note. The second is 0 if it is absent.
func AppleHDRNumbers(data []byte) (headroom, gain float64, ok bool) {
	number := func(tag uint16) (float64, bool) {
		value := appleRational(data, tag)
		if value == nil {
			return 0, false
		}
		return float64(int32(binary.BigEndian.Uint32(value))) / float64(int32(binary.BigEndian.Uint32(value[4:]))), true
	}
	headroom, ok = number(appleTagHeadroom)
	gain, _ = number(appleTagGain)
	return headroom, gain, ok
}
