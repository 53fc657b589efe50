package reader

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/jfif"
)

// An Observer hears of a file's parts as they are read.
type Observer interface {
	// Segment gives a segment's extent in the file.
	Segment(m jfif.Marker, start, end int64)
	// Scan begins a scan of the given components.
	Scan(components []int, band entropy.Band, arithmetic bool)
	// Data gives more of the scan's unstuffed data, and Restart a marker in it. Both run ahead of the tokens.
	Data(unstuffed []byte)
	Restart()
	// Token follows for each token of a Huffman-coded scan.
	Token(huffman.Observation)
	// Interval ends a restart interval, of which the tokens took so many bits.
	Interval(bits int64)
}
