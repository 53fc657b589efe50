package trailer

import (
	"bytes"
	"encoding/binary"

	"github.com/jpegkit/jpegkit/jfif"
)

// MaxFiles bounds the work on a trailer. What follows so many embedded files is Unknown.
const MaxFiles = 64

// cut divides a trailer by its syntax. Every JPEG file in it is a Picture.
func cut(data []byte) []Part {
	samsung := data[samsungStart(data):]
	data = data[:len(data)-len(samsung)]

	var parts []Part
	taken, next := 0, 0
	for range MaxFiles {
		skipped, kind := nextFile(data[next:])
		if kind == Unknown {
			break
		}
		start := next + skipped
		length, whole := measure(data[start:], kind)
		next = start + length
		if whole {
			parts = append(appendGap(parts, data[taken:start]), Part{Kind: kind, Data: data[start:next]})
			taken = next
		}
	}
	parts = appendGap(parts, data[taken:])

	// Samsung's blocks are located by their distance from the end, so they stay together.
	if containsAny(samsung, "MotionPhoto_Data") {
		return append(parts, Part{Kind: Video, Data: samsung})
	}
	return appendGap(parts, samsung)
}

// appendGap appends bytes that are no known file.
func appendGap(parts []Part, gap []byte) []Part {
	switch {
	case len(gap) == 0:
		return parts
	case bytes.Count(gap, []byte{0}) == len(gap), bytes.Count(gap, []byte{0xFF}) == len(gap):
		return append(parts, Part{Kind: Padding, Data: gap})
	}
	return append(parts, Part{Kind: Unknown, Data: gap})
}

// nextFile finds the first signature of a JPEG or MP4 file.
func nextFile(data []byte) (offset int, kind Kind) {
	if at := bytes.Index(data, []byte("\xFF\xD8\xFF")); at >= 0 {
		data, offset, kind = data[:at], at, Picture
	}
	if len(data) < boxHeadLen {
		return offset, kind
	}
	if at := bytes.Index(data[boxSizeLen:], []byte("ftyp")); at >= 0 {
		return at, Video
	}
	return offset, kind
}

// measure returns the length of the file that data starts with. If that is no
// whole file, it returns how far it has looked, which is more than 0.
func measure(data []byte, kind Kind) (length int, whole bool) {
	if kind == Video {
		length = walkMP4(data, func(string, []byte) {})
		return max(length, 1), length > 0
	}
	return walkJPEG(data, func(jfif.Segment) bool { return true })
}

// walkJPEG visits the segments from SOI to EOI (T.81 B.1.1), while visit returns true.
func walkJPEG(data []byte, visit func(jfif.Segment) bool) (length int, whole bool) {
	const markerLen, lengthLen = 2, 2
	hasScan := false
	for at := markerLen; ; {
		skipped := bytes.IndexByte(data[at:], 0xFF)
		if skipped < 0 || at+skipped+markerLen > len(data) {
			return len(data), false
		}
		at += skipped
		marker := jfif.Marker(data[at+1])
		isRestart := marker >= jfif.RST0 && marker < jfif.SOI
		switch {
		case marker == jfif.SOI:
			return at, false
		case marker == jfif.EOI:
			return at + markerLen, hasScan
		case marker == 0xFF || marker < jfif.SOF0 || isRestart: // also fill bytes and stuffed zeros
			at++
			continue
		}
		at += markerLen
		if at+lengthLen > len(data) {
			return at, false
		}
		size := int(binary.BigEndian.Uint16(data[at:]))
		fits := size >= lengthLen && size <= len(data)-at
		if !fits || !visit(jfif.Segment{Marker: marker, Payload: data[at+lengthLen : at+size]}) {
			return at, false
		}
		at, hasScan = at+size, hasScan || marker == jfif.SOS
	}
}

// A box begins with its size and its type (ISO/IEC 14496-12 4.2).
const boxSizeLen, boxHeadLen = 4, 8

// walkMP4 visits the boxes that data starts with, and returns their length.
// Media data that is cut short takes all the rest.
func walkMP4(data []byte, visit func(kind string, box []byte)) (length int) {
	for rest := data; len(rest) >= boxHeadLen; rest = data[length:] {
		size, kind := uint64(binary.BigEndian.Uint32(rest)), rest[boxSizeLen:boxHeadLen]
		if size == 1 && len(rest) >= boxHeadLen+8 {
			size = binary.BigEndian.Uint64(rest[boxHeadLen:])
		}
		runsToEnd := size == 0 || size > uint64(len(rest))
		if runsToEnd && string(kind) == "mdat" {
			size = uint64(len(rest))
		}
		isText := !bytes.ContainsFunc(kind, func(r rune) bool { return r < ' ' || r > '~' })
		fits := size >= boxHeadLen && size <= uint64(len(rest))
		if !isText || !fits {
			break
		}
		visit(string(kind), rest[:size])
		length += int(size)
	}
	return length
}

// samsungStart returns where Samsung's blocks begin, or len(data). They are
// followed by a directory, its length and "SEFT". The directory is "SEFH", a
// version and a count, and for each block a type, its distance back and its size.
func samsungStart(data []byte) int {
	const footLen, headLen, entryLen = 8, 12, 12
	foot := len(data) - footLen
	if foot < 0 || !bytes.HasSuffix(data, []byte("SEFT")) {
		return len(data)
	}
	size := int64(binary.LittleEndian.Uint32(data[foot:]))
	if size < headLen || size > int64(foot) {
		return len(data)
	}
	directory := foot - int(size)
	if !bytes.HasPrefix(data[directory:], []byte("SEFH")) {
		return len(data)
	}
	start := directory
	for e := data[directory+headLen : foot]; len(e) >= entryLen; e = e[entryLen:] {
		if back := int64(binary.LittleEndian.Uint32(e[4:])); back <= int64(directory) {
			start = min(start, directory-int(back))
		}
	}
	return start
}
