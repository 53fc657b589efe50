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

// A Locator is an Observer that also hears where each MCU lies in the file.
type Locator interface {
	Observer
	// MCU precedes the tokens of a scan's MCU, unless its data is lost. The MCU's restart interval
	// begins at an offset in the file, and so many of its unstuffed bits have been read. An
	// arithmetic decoder reads ahead. Of a lossless scan, only the first MCU of a row or interval is told.
	MCU(index int, intervalOffset, bits int64)
}

// locate tells the Locator of the next MCU. It returns the MCU, up to limit, at which to tell it again.
func (d *scanDecoder) locate(limit int) int {
	segment, bits := d.data.segment(0), d.huffman.decoder.Position()
	if d.scan.arithmetic {
		bits = 8 * (d.coder.position() - segment.start)
	}
	d.locator.MCU(d.next, segment.offset, bits)
	if d.Lossless {
		return limit
	}
	return d.next + 1
}
