package metadata

import (
	"bytes"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/jfif"
)

// The JFIF header (T.871 10.1) is written anew from a Set's density. What a file's
// headers hold beyond that is kept in Other: the first one without its density,
// if it has a tail, and further ones as they are.

// The tail of a header is the thumbnail's width, height and pixels, and whatever follows them.
const (
	jfifTailAt = 12
	// Apple marks the files that have a multi-picture index so.
	appleTail = "\x00\x00AMPF"
)

// jfifDensity reports whether a segment is a JFIF header, and returns its density.
func jfifDensity(s jfif.Segment) (density jfif.Density, ok bool) {
	density, ok = jfif.ParseJFIF(s.Payload)
	return density, ok && s.Marker == jfif.APP0
}

func isJFIF(s jfif.Segment) bool {
	_, ok := jfifDensity(s)
	return ok
}

// jfifTail returns a header's tail, or nil if that is only zeros.
func jfifTail(s jfif.Segment) []byte {
	if tail := s.Payload[jfifTailAt:]; len(bytes.TrimLeft(tail, "\x00")) > 0 {
		return tail
	}
	return nil
}

func jfifHeader(density jfif.Density, tail []byte) jfif.Segment {
	const markerAndLength = 4
	payload := jfif.AppendJFIF(nil, density)[markerAndLength:]
	if tail != nil {
		payload = append(payload[:jfifTailAt], tail...)
	}
	return jfif.Segment{Marker: jfif.APP0, Payload: payload}
}

// takeJFIF notes the first header's density. It returns what is left to keep of a header, if anything.
func (c *Collector) takeJFIF(s jfif.Segment) (rest jfif.Segment, ok bool) {
	density, _ := jfifDensity(s)
	if !c.hasJFIF {
		c.set.Density, c.hasJFIF = density, true
	}
	if density == c.set.Density {
		density = jfif.Density{}
	}
	tail := jfifTail(s)
	if density == (jfif.Density{}) && tail == nil {
		return jfif.Segment{}, false
	}
	return jfifHeader(density, tail), true
}

// appendJFIF appends the headers. In an RGB file one would declare the components to be YCbCr.
func (m *Set) appendJFIF(dst []byte, space frame.ColorSpace) []byte {
	var headers []jfif.Segment
	for _, s := range m.Other {
		if isJFIF(s) {
			headers = append(headers, s)
		}
	}
	isWanted := space == frame.Gray || space == frame.YCbCr || m.Density.X != 0 || headers != nil
	if !isWanted || space == frame.RGB {
		return dst
	}
	var tail []byte
	if headers != nil {
		if density, _ := jfifDensity(headers[0]); density == (jfif.Density{}) {
			tail, headers = jfifTail(headers[0]), headers[1:]
		}
	}
	for _, s := range slices.Insert(headers, 0, jfifHeader(m.Density, tail)) {
		dst = appendSegment(dst, s.Marker, "", s.Payload)
	}
	return dst
}

// followJFIF drops the headers in Other that an edit makes untrue, or that may hold what it hides. m.Other must be m's own.
func (m *Set) followJFIF(e *Edit, c change.Change, r *Report) {
	lostPictures := (c.DroppedGainMap || c.Private()) && !slices.ContainsFunc(m.Other, mpf.IsIndex)
	m.Other = slices.DeleteFunc(m.Other, func(s jfif.Segment) bool {
		density, ok := jfifDensity(s)
		if !ok {
			return false
		}
		tail := jfifTail(s)
		thumbnailLen := 0
		if len(tail) >= 2 {
			thumbnailLen = 3 * int(tail[0]) * int(tail[1])
		}
		isUnknown := len(tail) > 2+thumbnailLen && string(tail) != appleTail
		switch {
		case e.ColorSpace == frame.RGB:
			r.remark("further data in the JFIF header is dropped, since an RGB file cannot have one")
		case density != jfif.Density{} && (c.Density != nil || c.Turn.Transpose):
			r.remark("a second JFIF header is dropped, since its resolution no longer holds")
		case thumbnailLen > 0 && c.Reshaped():
			r.remark("the thumbnail in the JFIF header is dropped")
		case isUnknown && c.Private():
			r.remark("unknown data in the JFIF header is dropped, since it may hold a preview or a location")
		case string(tail) == appleTail && lostPictures:
			r.remark("Apple's mark of further pictures (AMPF) is dropped, since none is left")
		default:
			return false
		}
		return true
	})
}
