package jpeg

import "github.com/jpegkit/jpegkit/jfif"

// restarts matches the pieces of a scan's data, as its markers split it, with
// the restart intervals that it should have. Markers count modulo 8, which
// tells where a piece belongs after others were lost.
type restarts struct {
	intervals   int // in the scan
	started     int
	intervalEnd int // the MCU at which the current one ends
	piece       int // the next that is unused
	current     jfif.Interval
	sound       bool // the current interval has data, and no fault so far
}

// startInterval points the entropy decoder at the next interval's data.
func (d *decoder) startInterval() {
	index := d.started
	if d.started++; d.started == d.intervals {
		d.intervalEnd = d.mcus
	} else {
		d.intervalEnd += d.scanInterval
	}
	if d.sound = index == 0 || d.findPiece(index); !d.sound {
		if d.cut != nil && d.piece >= d.data.Len()-1 {
			d.lose(d.cut)
		}
		if d.lost == nil {
			d.lose(because(ErrDataLost, "restart interval %d of %d is missing after byte %d", d.started, d.intervals, d.current.Offset))
		}
		return
	}
	d.current = d.data.Interval(d.piece)
	if d.piece++; d.isArithmetic() {
		d.arithmetic.Start(d.current.Data, d.cut != nil && d.piece == d.data.Len(), d.conditioning)
	} else {
		d.huffman.Start(d.current.Data)
	}
}

// findPiece moves d.piece to the data of an interval, and reports whether there is any.
func (d *decoder) findPiece(index int) bool {
	pieces := d.data.Len()
	has := func(piece, index int) bool {
		return piece < pieces && d.data.Interval(piece).Marker == jfif.RST0+jfif.Marker((index-1)%8)
	}
	// Some encoders end with a marker that nothing follows.
	if !d.isArithmetic() && len(d.data.Interval(pieces-1).Data) == 0 {
		pieces--
	}
	switch left := pieces - d.piece; {
	case left <= 0:
		return false
	case has(d.piece, index) && (len(d.data.Interval(d.piece).Data) > 0 || !has(d.piece+1, index)):
		return true
	case left == d.intervals-index, has(d.piece+1, index+1):
		return true // only the marker's number is wrong
	case has(d.piece+1, index):
		d.piece++ // a marker too many
		return true
	}
	return false
}
