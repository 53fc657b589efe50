package reader

import "github.com/jpegkit/jpegkit/internal/codec/frame"

// This file decodes one scan, as T.81 Figures E.8 and E.9 do. Coded data goes in, and
// MCUs of quantized coefficients come out, in order. Each restart interval has an
// entropy-coded segment of its own, so where data is lost, decoding goes on with the next.

// A ScanDecoder holds the place in a scan.
type ScanDecoder struct {
	scan
	data     Window
	restarts restarts
	damage   *damage

	huffman    huffmanCoder
	arithmetic arithmeticCoder
	lossless   losslessCoder // works through one of those
	coder      coder         // one of the three

	decoding    bool // as opposed to skipping the scan
	next        int  // MCU
	interval    int  // the number of intervals begun
	intervalEnd int  // the MCU at which the current one ends
	hasData     bool // the current interval has some left
	zeroFilled  bool // it has none, and is being decoded from zeros
	reached     int  // the MCU after the last that had data
}

// RowsLeft returns the rows of MCUs that are not done.
func (d *ScanDecoder) RowsLeft() int { return d.Rows - d.next/d.Cols }

// OutputTo makes the current row go to a strip.
func (d *ScanDecoder) OutputTo(s frame.Strip) {
	d.Offset = d.next - d.next%d.Cols
	for plane, i := range d.components {
		d.Planes[plane].Blocks = s[i]
	}
}

// outputToFrame makes the rows that follow go to their places in the frame.
func (d *ScanDecoder) outputToFrame(f *frame.Frame) {
	d.Offset = 0
	for plane, i := range d.components {
		d.Planes[plane].Blocks = f.Components[i].Blocks
	}
}

// DecodeRow decodes the next row of MCUs.
func (d *ScanDecoder) DecodeRow() { d.DecodeTo(d.next + d.Cols) }

// DecodeTo decodes up to an MCU, at most to the end of the row. The blocks must be
// zero, since only the other coefficients are coded (T.81 F.1.2.2.1).
func (d *ScanDecoder) DecodeTo(mcu int) {
	for d.next < mcu {
		if d.next == d.intervalEnd {
			d.beginInterval()
		}
		to := min(mcu, d.intervalEnd)
		if d.hasData {
			reached, err := d.coder.decode(d.next-d.Offset, to-d.Offset)
			d.endMCUs(d.Offset+reached, err)
		} else {
			d.fillLostMCUs(to)
		}
		d.next = to
	}
}

// beginInterval finds the next interval's data, and resets the entropy decoder:
// each interval starts on a byte, with DC predictions of 0 (T.81 E.2.4 and F.2.1.3.1).
func (d *ScanDecoder) beginInterval() {
	d.hasData, d.zeroFilled = d.interval == 0 || d.restarts.find(d.interval), false
	d.interval++
	d.intervalEnd = d.mcus()
	if d.RestartInterval > 0 {
		d.intervalEnd = min(d.intervalEnd, d.next+d.RestartInterval)
	}
	if d.hasData {
		d.coder.start()
	} else {
		d.beginLostInterval()
	}
}

// endMCUs follows the decoding of some MCUs, which has reached one or has failed there.
func (d *ScanDecoder) endMCUs(reached int, err error) {
	d.reached = reached
	d.judgeMCUs(err)
	if err != nil || reached == d.intervalEnd {
		d.hasData = false
		d.data.dropSegment()
	}
}
