package reader

import (
	"sort"

	"github.com/jpegkit/jpegkit/huffman"
)

// This is the seam for whoever has MCUs from elsewhere, or wants to know where they lie.
// Such a driver calls the ScanDecoder, which knows nothing of it.

// Scan returns the decoder of the scan that has begun. After each row of a first scan, its driver calls EndRow.
func (r *Reader) Scan() *ScanDecoder { return &r.scan }

// HuffmanTables returns those that are in force.
func (r *Reader) HuffmanTables() *huffman.Tables { return &r.markers.tables.huffman }

// Components returns the frame's component for each of the scan's planes.
func (d *ScanDecoder) Components() []int { return d.components }

// Next returns the first MCU that is not done.
func (d *ScanDecoder) Next() int { return d.next }

// A Cursor is the place of the next MCU.
type Cursor struct {
	InInterval  int // MCUs before it
	IntervalEnd int // the MCU at which its interval ends
	// These are for Huffman coding, and count the scan's unstuffed bits: to the MCU, and to where its interval's data ends so far.
	Bit, EndBit int64
}

// Cursor returns where the decoder stands, and whether the interval has data. If one is due, it begins an interval.
func (d *ScanDecoder) Cursor() (c Cursor, hasData bool) {
	if d.next == d.intervalEnd {
		d.beginInterval()
	}
	c.InInterval, c.IntervalEnd = d.next-(d.interval-1)*d.RestartInterval, d.intervalEnd
	if d.hasData {
		s := d.data.segment(0)
		c.Bit, c.EndBit = 8*s.start+d.huffman.decoder.Position(), 8*s.end
	}
	return c, d.hasData
}

// Advance moves past n Huffman-coded MCUs of the Cursor's interval. They end at a bit, with each plane's last DC coefficient.
func (d *ScanDecoder) Advance(n int, bit int64, dc [4]int16) {
	d.huffman.decoder.SkipTo(bit-8*d.data.segment(0).start, dc)
	d.huffman.findCorruption()
	d.huffman.refill()
	d.next += n
	d.endMCUs(d.next, nil)
}

// spareSegments stay in the window after AdvanceIntervals, so that it need not be refilled.
const spareSegments = 3

// NextInterval returns the bit at which an interval begins, if one is due and AdvanceIntervals may pass it.
func (d *ScanDecoder) NextInterval() (bit int64, ok bool) {
	if d.next != d.intervalEnd || d.interval == 0 || d.data.held() <= spareSegments {
		return 0, false
	}
	return 8 * d.data.segment(0).start, true
}

// AdvanceIntervals moves past up to most whole intervals, for as long as nothing about them
// is unusual, and returns their number. endOf gives the bit at which the MCUs of each end.
// By Advance alone, a restart interval of 1 would take a third longer.
func (d *ScanDecoder) AdvanceIntervals(most int, endOf func(interval int) int64) (n int) {
	w := &d.data
	for most = min(most, w.held()-spareSegments); n < most; n++ {
		s := w.segment(n)
		if s.marker != markerBefore(d.interval+n) || s.reserved != 0 || (endOf(n)+7)/8 != s.end {
			break
		}
		d.damage.audit.claimData(s, s.end)
	}
	if n > 0 {
		w.first, d.interval, d.next = w.first+n, d.interval+n, d.next+n*d.RestartInterval
		d.intervalEnd, d.reached = d.next, d.next
	}
	return n
}

// Data returns the scan's coded data.
func (d *ScanDecoder) Data() *Window { return &d.data }

// Position returns the first byte of the scan's data that is still needed.
func (d *ScanDecoder) Position() int64 {
	switch {
	case d.hasData:
		return d.coder.position()
	case d.data.held() > 0:
		return d.data.segment(0).start
	}
	return d.data.End()
}

// ShowRange makes the window hold the data from one position up to another, as far as it has room.
func (w *Window) ShowRange(position, end int64) {
	if !w.ended && w.End() < end {
		w.slide(position)
	}
}

// Ended reports whether the window holds the end of the scan's data.
func (w *Window) Ended() bool { return w.ended }

// SegmentsFrom returns the whole segments that begin at or after a position.
func (w *Window) SegmentsFrom(position int64) []CodedSegment {
	segments := w.segments[min(w.first, len(w.segments)):]
	if !w.ended {
		segments = segments[:len(segments)-1]
	}
	return segments[sort.Search(len(segments), func(i int) bool { return segments[i].start >= position }):]
}

// Extent returns the positions at which the segment's data starts and ends.
func (s *CodedSegment) Extent() (start, end int64) { return s.start, s.end }
