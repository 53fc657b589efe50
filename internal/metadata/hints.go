package metadata

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jfif"
)

// Hints are the segments from which, with the components' IDs, readers guess a file's
// colour space. They differ in how they guess, so copied scans must keep their hints.
type Hints struct {
	hasJFIF bool
	adobe   []byte
}

// Take notes a segment that precedes the first scan. It keeps a part of the payload.
func (h *Hints) Take(s jfif.Segment) {
	const adobeLen = 12 // T.872 6.5.3
	h.hasJFIF = h.hasJFIF || isJFIF(s)
	if isAdobe(s) {
		h.adobe = s.Payload[:adobeLen]
	}
}

// AppendSegments is [Set.AppendSegments] with these hints, in place of an encoder's for that colour space.
func (h Hints) AppendSegments(dst []byte, m Set, space frame.ColorSpace) []byte {
	m.pinProfile()
	var stated frame.ColorSpace // none, so that only a density brings a JFIF header
	switch {
	case h.hasJFIF:
		stated = frame.YCbCr
	case space == frame.RGB:
		m.Density, m.Other = jfif.Density{}, slices.DeleteFunc(slices.Clone(m.Other), isJFIF)
	}
	dst = m.AppendSegments(dst, stated)
	if h.adobe != nil {
		dst = appendSegment(dst, jfif.APP14, "", h.adobe)
	}
	return dst
}

// pinProfile moves the profile into Other, from where it is written into a file of any colour space.
func (m *Set) pinProfile() {
	var chunks []jfif.Segment
	const markerAndLength = 4
	for segment := range slices.Chunk(appendProfile(nil, m.ICC), markerAndLength+jfif.MaxPayload) {
		chunks = append(chunks, jfif.Segment{Marker: jfif.APP2, Payload: segment[markerAndLength:]})
	}
	m.ICC, m.Other = nil, append(chunks, m.Other...)
}
