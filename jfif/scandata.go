package jfif

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/mcu"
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

func (d *ScanData) add(b []byte) {
	if d == nil {
		return
	}
	if len(b) > cap(d.bytes)-len(d.bytes) {
		d.bytes = slices.Grow(d.bytes, max(len(b), len(d.bytes))) // append grows large slices too slowly
	}
	d.bytes = append(d.bytes, b...)
}

// ReadScan reads the coded data that follows an SOS segment into d. If the file
// ends first, the error is [io.EOF], and d holds what there was.
//
// Damage can look like a marker. While the scan has had fewer than the given
// number of intervals, markers that cannot be part of the picture are skipped,
// with all that follows them up to the next restart.
func (r *Reader) ReadScan(d *ScanData, intervals int) error {
	d.bytes, d.intervals = d.bytes[:0], d.intervals[:0]
	if s, ok := r.src.(interface{ Len() int }); ok {
		// The file may hold much more than this picture.
		d.bytes = slices.Grow(d.bytes, min(max(s.Len(), 0), 16<<20)+len(r.buffer)+mcu.Margin)
	}
	current := interval{offset: r.Offset(), marker: SOS}
	for into := d; ; r.next += 2 {
		m, ok := r.seekMarker(into, dataChunk)
		junk := m < SOF0 || len(d.intervals)+1 < intervals && !m.mayEndScan()
		if into = nil; ok && junk && !m.isRestart() {
			continue
		}
		current.end = len(d.bytes)
		d.intervals = append(d.intervals, current)
		if !ok || !m.isRestart() {
			d.bytes = append(d.bytes, make([]byte, mcu.Margin)...)[:len(d.bytes)]
			if !ok {
				return r.err
			}
			return nil
		}
		current, into = interval{offset: r.Offset() + 2, marker: m}, d
	}
}

func (m Marker) mayEndScan() bool {
	return m == EOI || m == SOI || m == SOS || m == DHT || m == DAC || m == DQT || m == DRI || m == DNL
}
