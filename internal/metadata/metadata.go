// Package metadata handles what a JPEG file holds beside its picture.
//
// A [Collector] turns a file's APPn and COM segments into a [Set], and
// [Set.AppendSegments] turns a Set back into segments. The packages below this
// one each know the syntax of one kind of metadata.
package metadata

import "github.com/jpegkit/jpegkit/jfif"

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

// The prefixes that tell segments of one marker apart.
const (
	exifName = "Exif\x00\x00"
	xmpName  = "http://ns.adobe.com/xap/1.0/\x00"
	iccName  = "ICC_PROFILE\x00" // then the piece's number, from 1, and the count
)
