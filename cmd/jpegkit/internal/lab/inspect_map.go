package lab

import (
	"bytes"

	"github.com/jpegkit/jpegkit/jfif"
)

// maxFileParts bounds a file's map. What follows is one part, of the kind "more".
const maxFileParts = 200

// A filePart is a segment, or what lies between two.
type filePart struct {
	// Kind is a marker's name, with SOF and APP for their families, or else
	// "data", "stray", "broken", "trailer" or "more".
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Start int64  `json:"start"`
	Bytes int64  `json:"bytes"`
}

// mapFile divides a file into parts that cover it without gaps (T.81 B.2.1). No file has none.
func mapFile(file []byte) []filePart {
	parts, covered, size := []filePart{}, int64(0), int64(len(file))
	add := func(kind, name string, end int64) {
		if end > covered {
			parts, covered = append(parts, filePart{kind, name, covered, end - covered}), end
		}
	}
	r, between := jfif.NewReader(bytes.NewReader(file)), "stray"
	for len(parts) < maxFileParts {
		s, err := r.Next()
		if err != nil {
			if at := r.MarkerOffset(); at >= covered && at+1 < size && beginsSegment(jfif.Marker(file[at+1])) {
				add(between, "", at)
				between = "broken"
			}
			add(between, "", size)
			return parts
		}
		add(between, "", r.MarkerOffset())
		kind, name := nameSegment(s)
		add(kind, name, r.Offset())
		switch s.Marker {
		case jfif.EOI:
			add("trailer", "", size)
			return parts
		case jfif.SOS:
			between = "data"
		default:
			between = "stray"
		}
	}
	add("more", "", size)
	return parts
}

// beginsSegment reports whether a marker ends coded data (T.81 Table B.1).
func beginsSegment(m jfif.Marker) bool { return m >= jfif.SOF0 && (m < jfif.RST0 || m > jfif.RST7) }

// nameSegment adds to an APPn marker the word with which such segments say what they hold.
func nameSegment(s jfif.Segment) (kind, name string) {
	name = s.Marker.String()
	switch {
	case s.Marker.IsFrame():
		return "SOF", name
	case s.Marker < jfif.APP0 || s.Marker > jfif.APP15:
		return name, name
	}
	word := s.Payload[:min(len(s.Payload), 32)]
	if end := bytes.IndexFunc(word, func(r rune) bool { return r < ' ' || r > '~' }); end >= 0 {
		word = word[:end]
	}
	return "APP", name + " " + string(word)
}
