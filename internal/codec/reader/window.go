package reader

import (
	"bytes"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	windowBytes  = 128 << 10
	windowPieces = 4096
	// lookAheadBytes is how much a window shows beyond a position, unless the
	// piece ends sooner. The largest MCU, of 64 blocks, takes under 16 KB.
	lookAheadBytes = 32 << 10
)

// A window holds a bounded part of a scan's coded data, unstuffed and split into
// pieces at its restart markers. Positions count the unstuffed bytes from the scan's start.
type window struct {
	file     *jfif.Reader
	observer Observer
	layout   dataLayout

	memory []byte // with mcu.Margin bytes of spare capacity
	base   int64  // the position of memory[0]
	pieces []piece
	first  int // the current piece; those before it are done with
	count  int // of the pieces so far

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

// A piece is the data between two markers: an entropy-coded segment (T.81 B.2.1),
// unless the file is damaged.
type piece struct {
	marker            jfif.Marker // before it: SOS or RSTn
	start, end        int64       // positions; the last piece's end moves until the window has ended
	offset, endOffset int64       // in the file
	reserved          int64       // the position after the first reserved marker in it, or 0
}

func (p *piece) size() int64 { return p.end - p.start }

// begin turns to the data after a scan header.
func (w *window) begin(file *jfif.Reader, layout dataLayout, observer Observer) {
	if w.memory == nil {
		w.memory = make([]byte, 0, windowBytes+mcu.Margin)
	}
	*w = window{file: file, observer: observer, layout: layout, memory: w.memory[:0], pieces: w.pieces[:0]}
	w.addPiece(jfif.SOS)
}

func (w *window) addPiece(m jfif.Marker) {
	w.pieces = append(w.pieces, piece{marker: m, start: w.end(), end: w.end(), offset: w.file.Offset(), endOffset: w.file.Offset()})
	w.count++
}

// end returns the position after the data so far.
func (w *window) end() int64 { return w.base + int64(len(w.memory)) }

// held returns the number of pieces from the current one on.
func (w *window) held() int { return len(w.pieces) - w.first }

// piece returns the current piece, or the nth after it.
func (w *window) piece(n int) *piece { return &w.pieces[w.first+n] }

// isWhole reports whether the window holds the end of the current piece.
func (w *window) isWhole() bool { return w.ended || w.held() > 1 }

// isLast reports whether the current piece is known to end the scan.
func (w *window) isLast() bool { return w.ended && w.held() <= 1 }

// from returns the current piece's data from a position on, with room to read beyond it.
func (w *window) from(position int64) []byte {
	return w.memory[position-w.base : w.piece(0).end-w.base]
}

// offsetOf returns where in the file a position of the current piece lies, or else where the piece does.
func (w *window) offsetOf(position int64) int64 {
	p := w.piece(0)
	if position < max(w.base, p.start) || position > p.end {
		return p.offset
	}
	rest := w.from(position)
	return max(p.offset, p.endOffset-int64(len(rest)+bytes.Count(rest, []byte{0xFF})))
}

// show makes the window hold lookAheadBytes from a position on, or else the current
// piece and the next one. Data before the position may be dropped.
func (w *window) show(position int64) {
	if w.ended || w.end()-position > lookAheadBytes || w.held() > 2 {
		return
	}
	w.memory, w.base = w.memory[:copy(w.memory, w.memory[position-w.base:])], position
	w.pieces, w.first = w.pieces[:copy(w.pieces, w.pieces[w.first:])], 0
	const reservedBytes = len(w.marker)
	for !w.ended && len(w.memory)+reservedBytes < windowBytes && len(w.pieces) < windowPieces {
		room := w.memory[len(w.memory) : windowBytes-reservedBytes]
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

// extend adds n bytes, which are in place, to the last piece.
func (w *window) extend(n int) {
	w.memory = w.memory[:len(w.memory)+n]
	last := &w.pieces[len(w.pieces)-1]
	last.end, last.endOffset = w.end(), w.file.Offset()
}

// takeMarker acts on what has stopped the data: a marker, or an error.
func (w *window) takeMarker(m jfif.Marker, err error) {
	if err == nil && isReserved(m) && w.layout.keepReserved {
		_, _ = w.file.Read(w.memory[len(w.memory):][:len(w.marker)]) // they are buffered
		w.extend(len(w.marker))
		if last := &w.pieces[len(w.pieces)-1]; last.reserved == 0 {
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
	w.addPiece(m)
	if w.observer != nil {
		w.observer.Restart()
	}
}

func (w *window) skipMarker() { _, _ = w.file.Read(w.marker[:]) }

// isJunk reports whether a marker must be damage. It is skipped with all that follows it, up to the next marker.
func (w *window) isJunk(m jfif.Marker) bool {
	lacksIntervals := w.count < w.layout.intervals
	return isReserved(m) || lacksIntervals && !isRestart(m) && !mayEndScan(m)
}

// skipPiece reads on to the end of the current piece.
func (w *window) skipPiece() {
	for !w.isWhole() {
		w.show(w.end())
	}
}

// dropPiece makes the next piece the current one. There may be none.
func (w *window) dropPiece() {
	w.skipPiece()
	w.first++
	if w.held() > 0 {
		w.show(w.piece(0).start)
	}
}

// skipRest reads on to the end of the scan.
func (w *window) skipRest() {
	for !w.ended {
		w.first = len(w.pieces) - 1
		w.show(w.end())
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
