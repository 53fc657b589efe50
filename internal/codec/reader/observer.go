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
	// Data gives more of the scan's unstuffed data, and Restart a marker in it. Both come before their tokens.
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

// decodeObservedRow is DecodeRow for an observer, which may be nil. For a Locator it goes an MCU at a time.
func (d *ScanDecoder) decodeObservedRow(o Observer) {
	locator, locates := o.(Locator)
	if !locates {
		d.DecodeRow()
		return
	}
	for end := d.next + d.Cols; d.next < end; {
		c, hasData := d.Cursor()
		to := min(end, c.IntervalEnd)
		if hasData {
			segment, bits := d.data.segment(0), d.huffman.decoder.Position()
			if d.scan.arithmetic {
				bits = 8 * (d.coder.position() - segment.start)
			}
			locator.MCU(d.next, segment.offset, bits)
		}
		if hasData && !d.Lossless {
			to = d.next + 1
		}
		d.DecodeTo(to)
	}
}
