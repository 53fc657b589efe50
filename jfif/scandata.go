package jfif

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// ScanData is the coded data of one scan, unstuffed and split at its restart
// markers. Its zero value is empty, and its memory is reused.
type ScanData struct {
	bytes     []byte
	intervals []interval
}

type interval struct {
	offset int64
	end    int
	marker Marker
}

// An Interval is the data between two markers.
type Interval struct {
	// Data has the spare capacity that lets a decoder read it in place.
	Data []byte
	// Marker precedes it: SOS or RSTn.
	Marker Marker
	// Offset is where it begins in the file.
	Offset int64
}

// Len returns the number of intervals.
func (d *ScanData) Len() int { return len(d.intervals) }

// Size returns the number of bytes in all intervals.
func (d *ScanData) Size() int { return len(d.bytes) }

// Interval returns interval i.
func (d *ScanData) Interval(i int) Interval {
	start, v := 0, d.intervals[i]
	if i > 0 {
		start = d.intervals[i-1].end
	}
	return Interval{d.bytes[start:v.end], v.marker, v.offset}
}

// readToMarker appends the data up to the next marker.
func (d *ScanData) readToMarker(r *Reader) (Marker, error) {
	for {
		if len(d.bytes) == cap(d.bytes) {
			d.bytes = slices.Grow(d.bytes, max(headerChunk, len(d.bytes))) // append grows large slices too slowly
		}
		n, m, err := r.ReadData(d.bytes[len(d.bytes):cap(d.bytes)])
		d.bytes = d.bytes[:len(d.bytes)+n]
		if m != 0 || err != nil {
			return m, err
		}
	}
}

// ReadScan reads the coded data that follows an SOS segment into d. If the file
// ends first, the error is [io.EOF], and d holds what there was. Memory grows with
// the data, without a limit: for a stranger's file, use [Reader.ReadData].
//
// Damage can look like a marker. While the scan has had fewer than the given
// number of intervals, markers that cannot be part of the picture are skipped,
// with all that follows them up to the next restart.
func (r *Reader) ReadScan(d *ScanData, intervals int) error {
	d.bytes, d.intervals = d.bytes[:0], d.intervals[:0]
	isJunk := func(m Marker) bool {
		lacksIntervals := len(d.intervals)+1 < intervals
		reserved := m < SOF0 // TEM and RES in T.81 Table B.1
		tooEarly := lacksIntervals && !m.mayEndScan()
		return !m.isRestart() && (reserved || tooEarly)
	}
	for before := SOS; ; r.next += 2 {
		offset := r.Offset()
		m, err := d.readToMarker(r)
		for err == nil && isJunk(m) {
			r.next += 2
			_, m, err = r.ReadData(nil)
		}
		d.intervals = append(d.intervals, interval{offset, len(d.bytes), before})
		if err != nil || !m.isRestart() {
			d.bytes = append(d.bytes, make([]byte, mcu.Margin)...)[:len(d.bytes)]
			return err
		}
		before = m
	}
}

func (m Marker) mayEndScan() bool {
	switch m {
	case EOI, SOI, SOS, DHT, DAC, DQT, DRI, DNL:
		return true
	}
	return false
}
