package reader

import (
	"bytes"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	windowBytes    = 128 << 10
	windowSegments = 4096
	// visibleBytes is how much a window shows beyond a position, unless the
	// segment ends sooner. The largest MCU, of 64 blocks, takes under 16 KB.
	visibleBytes = 32 << 10
)

// A Window holds a bounded part of a scan's coded data, unstuffed and split into
// segments at its restart markers. Positions count the unstuffed bytes from the scan's start.
type Window struct {
	file     *jfif.Reader
	observer Observer
	layout   dataLayout

	memory   []byte // with mcu.Margin bytes of spare capacity
	base     int64  // the position of memory[0]
	segments []CodedSegment
	first    int // the current segment; those before it are done with
	size     int // that memory may grow to
	count    int // of the segments so far

	ended bool        // the scan has no more data
	next  jfif.Marker // that ends the scan
	err   error       // why there is none

	marker [2]byte
}

// dataLayout is what a window must know of its scan.
type dataLayout struct {
	intervals int
	// keepReserved takes a reserved marker for data. One flipped bit can make such a
	// marker, and a sequential Huffman decoder falls into step again after it.
	keepReserved bool
}

// A CodedSegment is the data between two markers: an entropy-coded segment (T.81 B.2.1),
// unless the file is damaged.
type CodedSegment struct {
	marker     jfif.Marker // before it: SOS or RSTn
	start, end int64       // positions; the last segment's end moves until the window has ended
	offset     int64       // in the file
	stuffed    int64       // the bytes of 0xFF in the part that has been dropped
	reserved   int64       // the position after the first reserved marker in it, or 0
}

func (p *CodedSegment) size() int64 { return p.end - p.start }

// begin turns to the data after a scan header.
func (w *Window) begin(file *jfif.Reader, layout dataLayout, observer Observer) {
	*w = Window{file: file, observer: observer, layout: layout, memory: w.memory[:0], segments: w.segments[:0]}
	w.Allow(windowBytes / 2)
	w.addSegment(jfif.SOS)
}

// Allow makes room to show so many bytes. It has as many again, so that data is seldom moved.
func (w *Window) Allow(bytes int) {
	w.size = 2 * bytes
	if cap(w.memory) < w.size+mcu.Margin {
		larger := pages.Get[byte](w.size + mcu.Margin)[:0]
		larger = append(larger, w.memory...)
		pages.Put(w.memory)
		w.memory = larger
	}
}

// release gives the window's memory back.
func (w *Window) release() {
	pages.Put(w.memory)
	if cap(w.segments) > 2*windowSegments {
		w.segments = nil
	}
	*w = Window{segments: w.segments[:0]}
}

// mostSegments returns how many the window may hold. A wider one holds more, unless they can only be damage.
func (w *Window) mostSegments() int {
	return min(w.size/(windowBytes/windowSegments), max(w.layout.intervals, windowSegments))
}

func (w *Window) addSegment(m jfif.Marker) {
	// Left to append, a long list would allocate six times its size.
	if n := len(w.segments); n == cap(w.segments) {
		room := min(max(w.layout.intervals, 8*n), w.mostSegments())
		w.segments = append(make([]CodedSegment, 0, room), w.segments...)
	}
	w.segments = append(w.segments, CodedSegment{marker: m, start: w.End(), end: w.End(), offset: w.file.Offset()})
	w.count++
}

// End returns the position after the data so far.
func (w *Window) End() int64 { return w.base + int64(len(w.memory)) }

// held returns the number of segments from the current one on.
func (w *Window) held() int { return len(w.segments) - w.first }

// segment returns the current segment, or the nth after it.
func (w *Window) segment(n int) *CodedSegment { return &w.segments[w.first+n] }

// isWhole reports whether the window holds the end of the current segment.
func (w *Window) isWhole() bool { return w.ended || w.held() > 1 }

// isLast reports whether the current segment is known to end the scan.
func (w *Window) isLast() bool { return w.ended && w.held() <= 1 }

// isCutShort reports whether the file ends without a marker, within sight of the current segment's start.
func (w *Window) isCutShort() bool {
	return w.isLast() && w.err != nil && (w.held() == 0 || w.segment(0).size() < visibleBytes)
}

// from returns the current segment's data from a position on, with room to read beyond it.
func (w *Window) from(position int64) []byte {
	return w.memory[position-w.base : w.segment(0).end-w.base]
}

// Between returns the data from one position up to another, across segments.
func (w *Window) Between(from, to int64) []byte { return w.memory[from-w.base : to-w.base] }

// offsetOf returns where in the file a position of the current segment lies, if the segment has no fill bytes.
func (w *Window) offsetOf(position int64) int64 {
	p := w.segment(0)
	return p.offset + position - p.start + p.stuffed + w.countStuffed(position)
}

// countStuffed counts the bytes of 0xFF that the window holds of the current segment, up to a position.
func (w *Window) countStuffed(position int64) int64 {
	from := max(w.base, w.segment(0).start)
	return int64(bytes.Count(w.Between(from, min(max(position, from), w.End())), []byte{0xFF}))
}

// show makes the window hold visibleBytes from a position on, or else the current
// segment and the next one. Data before the position may be dropped.
func (w *Window) show(position int64) {
	if !w.ended && w.End()-position <= visibleBytes && w.held() <= 2 {
		w.slide(position)
	}
}

// slide drops the data before a position, and reads as much as there is room for.
func (w *Window) slide(position int64) {
	w.segment(0).stuffed += w.countStuffed(position)
	w.memory, w.base = w.memory[:copy(w.memory, w.memory[position-w.base:])], position
	w.segments, w.first = w.segments[:copy(w.segments, w.segments[w.first:])], 0
	const reservedBytes = len(w.marker)
	for !w.ended && len(w.memory)+reservedBytes < w.size && len(w.segments) < w.mostSegments() {
		room := w.memory[len(w.memory) : w.size-reservedBytes]
		n, m, err := w.file.ReadData(room)
		if w.observer != nil {
			w.observer.Data(room[:n])
		}
		w.extend(n)
		if m != 0 || err != nil {
			w.takeMarker(m, err)
		}
	}
}

// extend adds n bytes, which are in place, to the last segment.
func (w *Window) extend(n int) {
	w.memory = w.memory[:len(w.memory)+n]
	w.segments[len(w.segments)-1].end = w.End()
}

// takeMarker acts on what has stopped the data: a marker, or an error.
func (w *Window) takeMarker(m jfif.Marker, err error) {
	if err == nil && isReserved(m) && w.layout.keepReserved {
		_, _ = w.file.Read(w.memory[len(w.memory):][:len(w.marker)]) // they are buffered
		w.extend(len(w.marker))
		if last := &w.segments[len(w.segments)-1]; last.reserved == 0 {
			last.reserved = last.end
		}
		return
	}
	for err == nil && w.isJunk(m) {
		w.skipMarker()
		_, m, err = w.file.ReadData(nil)
	}
	if err != nil || !isRestart(m) {
		w.ended, w.next, w.err = true, m, cutOffAtEOF(err, w.file)
		return
	}
	w.skipMarker()
	w.addSegment(m)
	if w.observer != nil {
		w.observer.Restart()
	}
}

func (w *Window) skipMarker() { _, _ = w.file.Read(w.marker[:]) }

// isJunk reports whether a marker must be damage. It is skipped with all that follows it, up to the next marker.
func (w *Window) isJunk(m jfif.Marker) bool {
	lacksIntervals := w.count < w.layout.intervals
	return isReserved(m) || lacksIntervals && !isRestart(m) && !mayEndScan(m)
}

// skipSegment reads on to the end of the current segment.
func (w *Window) skipSegment() {
	for !w.isWhole() {
		w.show(w.End())
	}
}

// dropSegment makes the next segment the current one. There may be none.
func (w *Window) dropSegment() {
	w.skipSegment()
	w.first++
	if w.held() > 0 {
		w.show(w.segment(0).start)
	}
}

// skipRest reads on to the end of the scan.
func (w *Window) skipRest() {
	for !w.ended {
		w.first = len(w.segments) - 1
		w.show(w.End())
	}
}

func isRestart(m jfif.Marker) bool { return m >= jfif.RST0 && m <= jfif.RST7 }

// isReserved reports whether m is TEM or RES (T.81 Table B.1), which no picture uses.
func isReserved(m jfif.Marker) bool { return m < jfif.SOF0 }

func mayEndScan(m jfif.Marker) bool {
	switch m {
	case jfif.EOI, jfif.SOI, jfif.SOS, jfif.DHT, jfif.DAC, jfif.DQT, jfif.DRI, jfif.DNL:
		return true
	}
	return false
}
