package icc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
)

// Every error about a profile wraps one of these.
var (
	// ErrBroken means that the bytes are not a valid profile.
	ErrBroken = errors.New("icc: broken profile")
	// ErrUnsupported means that the profile is of a kind that this package
	// does not apply, or over one of its limits.
	ErrUnsupported = errors.New("icc: unsupported profile")
	// ErrWrongSpace means that the profile does not describe the pixels' colour space.
	ErrWrongSpace = errors.New("icc: profile for another colour space")
)

func broken(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBroken, fmt.Sprintf(format, args...))
}

func unsupported(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUnsupported, fmt.Sprintf(format, args...))
}

const (
	maxProfileSize = 16 << 20 // just over what a JPEG file can hold
	maxTags        = 1024
	maxCurvePoints = 1 << 16
	maxDescription = 256 // characters

	headerSize   = 128
	tagEntrySize = 12
)

// A Space is the colour space of the device that a profile describes.
// The zero value stands for all others, such as Lab or six inks.
type Space int

// The spaces that can be converted to sRGB.
const (
	Gray Space = iota + 1
	RGB
	CMYK
)

// String returns "gray", "RGB", "CMYK" or "other".
func (s Space) String() string {
	switch s {
	case Gray:
		return "gray"
	case RGB:
		return "RGB"
	case CMYK:
		return "CMYK"
	}
	return "other"
}

func (s Space) channels() int { return [...]int{Gray: 1, RGB: 3, CMYK: 4}[s] }

// A Profile holds what a profile says of itself.
type Profile struct {
	Major, Minor int // the version, such as 4.3
	Space        Space
	// Description is the profile's name, in English if it has one, and cut off
	// at 256 characters. It is empty if it cannot be read.
	Description string
}

// Parse reads a profile's header and description. Only [ToSRGB] checks its
// curves and tables.
func Parse(profile []byte) (*Profile, error) {
	f, err := open(profile)
	if err != nil {
		return nil, err
	}
	return &Profile{Major: f.major(), Minor: int(f[9] >> 4), Space: f.space(), Description: f.description()}, nil
}

// A file is a profile whose header and tag table are whole (ICC.1 7.2 and 7.3).
type file []byte

func open(data []byte) (file, error) {
	switch {
	case len(data) > maxProfileSize:
		return nil, unsupported("%d bytes, over the limit of %d", len(data), maxProfileSize)
	case len(data) < headerSize+4:
		return nil, broken("%d bytes are too few for a header", len(data))
	case string(data[36:40]) != "acsp":
		return nil, broken("no signature at byte 36")
	}
	tags := u32(data[headerSize:])
	if headerSize+4+tags*tagEntrySize > int64(len(data)) {
		return nil, broken("the table of %d tags is cut short", tags)
	}
	if tags > maxTags {
		return nil, unsupported("%d tags, over the limit of %d", tags, maxTags)
	}
	return data, nil
}

func (f file) major() int    { return int(f[8]) }
func (f file) class() string { return string(f[12:16]) }
func (f file) pcs() string   { return string(f[20:24]) }

func (f file) space() Space {
	switch string(f[16:20]) {
	case "GRAY":
		return Gray
	case "RGB ":
		return RGB
	case "CMYK":
		return CMYK
	}
	return 0
}

// entry returns a tag's line of the tag table, or nil.
func (f file) entry(name string) []byte {
	for i := range int(u32(f[headerSize:])) {
		entry := f[headerSize+4+i*tagEntrySize:][:tagEntrySize]
		if string(entry[:4]) == name {
			return entry
		}
	}
	return nil
}

func (f file) has(name string) bool { return f.entry(name) != nil }

// tag returns a tag's data, which has at least 12 bytes and begins with its type.
func (f file) tag(name string) ([]byte, error) {
	entry := f.entry(name)
	if entry == nil {
		return nil, broken("no %s tag", name)
	}
	offset, size := u32(entry[4:]), u32(entry[8:])
	if size < 12 || offset+size > int64(len(f)) {
		return nil, broken("the %s tag at byte %d is cut short", name, offset)
	}
	return f[offset : offset+size], nil
}

func (f file) description() string {
	tag, err := f.tag("desc")
	if err != nil {
		return ""
	}
	var units []uint16
	switch string(tag[:4]) {
	case "desc": // version 2: ASCII, though Latin-1 occurs
		text := tag[12:]
		for _, b := range text[:min(int64(len(text)), u32(tag[8:]), maxDescription)] {
			units = append(units, uint16(b))
		}
	case "mluc":
		text := englishText(tag)
		for i := range min(len(text)/2, maxDescription) {
			units = append(units, uint16(u16(text[2*i:])))
		}
	}
	name, _, _ := bytes.Cut([]byte(string(utf16.Decode(units))), []byte{0})
	return string(name)
}

// englishText returns the UTF-16 of a multiLocalizedUnicodeType's first English
// record, or else of its first record (ICC.1 10.15).
func englishText(tag []byte) (text []byte) {
	const start, recordSize = 16, 12
	for i := range min(u32(tag[8:]), int64(len(tag)-start)/recordSize) {
		record := tag[start+i*recordSize:]
		size, offset := u32(record[4:]), u32(record[8:])
		if offset+size > int64(len(tag)) {
			continue
		}
		if string(record[:2]) == "en" {
			return tag[offset : offset+size]
		}
		if text == nil {
			text = tag[offset : offset+size]
		}
	}
	return text
}

func u16(b []byte) int { return int(binary.BigEndian.Uint16(b)) }

// u32 returns an int64, so that sums of offsets and sizes cannot overflow.
func u32(b []byte) int64 { return int64(binary.BigEndian.Uint32(b)) }

// s15Fixed16 reads a signed number with 16 bits of fraction (ICC.1 4.6).
func s15Fixed16(b []byte) float64 {
	return mul(float64(int32(binary.BigEndian.Uint32(b))), 1.0/65536)
}
