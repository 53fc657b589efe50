// Package observe lets package metrics watch package jpeg's own decoder, so
// that both read a file in the same way, without a hook in the public API.
package observe

import (
	"io"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

// An Observer hears of a file's parts, in order.
type Observer interface {
	// Segment gives a segment's extent in the file.
	Segment(m jfif.Marker, start, end int64)
	// Scan begins a scan of the given components.
	Scan(components []int, band entropy.Band, data *jfif.ScanData, arithmetic bool)
	// Token follows for each token of a Huffman-coded scan.
	Token(huffman.Observation)
	// Interval ends a restart interval, of which the tokens took so many bits.
	Interval(bits int64)
}

// Decode is set by package jpeg. It reads all the coded data within the limits.
var Decode func(r io.Reader, maxPixels, maxScans int, o Observer) error
