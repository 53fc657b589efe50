// Package metadata handles what a JPEG file holds beside its picture.
//
// A [Collector] turns a file's APPn and COM segments into a [Set], and
// [Set.AppendSegments] turns a Set back into segments. In between, whoever
// changes the picture describes the change in an [Edit], and [Apply] works out
// what that means for each kind of metadata. The packages below this one each
// know the syntax of one kind.
//
// T.81 leaves these segments to applications (B.2.4.5 and B.2.4.6). What they
// hold is laid down in T.871 (JFIF), T.872 (Adobe's segment), CIPA DC-008
// (EXIF), CIPA DC-007 (multi-picture files), ICC.1 (colour profiles) and part 3
// of Adobe's XMP specification.
package metadata

import (
	"bytes"

	"github.com/jpegkit/jpegkit/jfif"
)

// A Set is all the metadata of one file. It has the same fields as
// jpeg.Metadata, which documents them, so each converts to the other.
type Set struct {
	Density  jfif.Density
	EXIF     []byte
	ICC      []byte
	XMP      []byte
	Comments []string
	Other    []jfif.Segment
	Trailer  []byte
}

// Several kinds of metadata share a marker, so each payload begins with an identifier.
const (
	xmpIdentifier = "http://ns.adobe.com/xap/1.0/\x00" // in APP1 (XMP part 3, 1.1.3)
	iccIdentifier = "ICC_PROFILE\x00"                  // in APP2 (ICC.1 B.4)
)

// identified reports whether a segment has a marker and an identifier, and returns what follows them.
func identified(s jfif.Segment, m jfif.Marker, identifier string) (data []byte, ok bool) {
	data, ok = bytes.CutPrefix(s.Payload, []byte(identifier))
	return data, ok && s.Marker == m
}

// isAdobe reports whether a segment is Adobe's, which names the colour transform (T.872 6.5.3).
func isAdobe(s jfif.Segment) bool {
	_, ok := jfif.ParseAdobe(s.Payload)
	return ok && s.Marker == jfif.APP14
}
