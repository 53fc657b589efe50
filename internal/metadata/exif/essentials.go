package exif

import (
	"bytes"
	"encoding/binary"
)

// Essentials are what a viewer needs of EXIF to show a picture as it was meant. None of it is private.
type Essentials struct {
	Orientation int // 0 and 1 are upright
	AdobeRGB    bool
	AppleNote   []byte // from [AppleHeadroom]
}

// Bytes returns EXIF data that says no more than e, or nil if e has the defaults.
func (e Essentials) Bytes() []byte {
	if e.Orientation <= 1 && !e.AdobeRGB && e.AppleNote == nil {
		return nil
	}
	const r03 = 'R' | '0'<<8 | '3'<<16
	order := binary.LittleEndian
	first := []rawEntry{{tagOrientation, typeShort, 1, uint32(max(e.Orientation, 1))}}
	if !e.AdobeRGB && e.AppleNote == nil {
		return appendDirectory([]byte(littleEndianHeader), order, first)
	}
	// The note and the interoperability directory follow the Exif directory.
	var second []rawEntry
	var tail []byte
	secondAt := headerLen + directoryLen(2)
	tailAt := secondAt + directoryLen(0)
	if e.AdobeRGB {
		tailAt += 2 * entryLen
	}
	if e.AppleNote != nil {
		tailAt += entryLen
		second, tail = []rawEntry{{tagMakerNote, typeUndefined, uint32(len(e.AppleNote)), tailAt}}, bytes.Clone(e.AppleNote)
	}
	if e.AdobeRGB {
		second = append(second, rawEntry{tagColorSpace, typeShort, 1, uncalibrated}, rawEntry{tagInteroperabilityIFD, typeLong, 1, tailAt + uint32(len(tail))})
		tail = appendDirectory(tail, order, []rawEntry{{tagInteroperability, typeASCII, 4, r03}})
	}
	data := appendDirectory([]byte(littleEndianHeader), order, append(first, rawEntry{tagExifIFD, typeLong, 1, secondAt}))
	return append(appendDirectory(data, order, second), tail...)
}

const littleEndianHeader = "II*\x00\x08\x00\x00\x00"

// A rawEntry is an [Entry] that is to be written (TIFF 6.0, section 2).
type rawEntry struct {
	Tag, Type    uint16
	Count, Value uint32
}

func directoryLen(entries int) uint32 { return uint32(2 + entries*entryLen + 4) }

func appendDirectory(dst []byte, order binary.ByteOrder, entries []rawEntry) []byte {
	dst, _ = binary.Append(dst, order, uint16(len(entries))) // both have a fixed size
	dst, _ = binary.Append(dst, order, entries)
	return append(dst, 0, 0, 0, 0) // no next directory
}
