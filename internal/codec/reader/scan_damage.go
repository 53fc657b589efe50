package reader

import (
	"errors"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
)

// A scan's damage is judged in two places: at an interval's start, and after its MCUs.

// beginLostInterval starts an interval for which there is no data.
func (d *ScanDecoder) beginLostInterval() {
	// libjpeg decodes a missing interval as an empty one, and so leaves less of it gray.
	cutOff := d.data.isCutShort()
	d.zeroFilled = !cutOff && d.codesDC() && (d.scan.arithmetic && !d.arithmetic.isOutOfZeros() || d.reached == d.next)
	if d.zeroFilled {
		d.coder.startEmpty()
	} else if d.restarts.exhausted() {
		d.intervalEnd = d.mcus() // all later intervals are missing too
	}
	switch {
	case d.damage.first != nil:
	case cutOff:
		d.damage.note(d.data.err)
	default:
		last := &d.data.segments[min(d.data.first, len(d.data.segments)-1)]
		d.damage.note(fault.DataLost("restart interval %d of %d is missing near byte %d", d.interval, d.restarts.intervals, last.offset))
	}
}

// fillLostMCUs decodes zeros for as long as the coder takes them. Other lost MCUs stay as they are.
func (d *ScanDecoder) fillLostMCUs(to int) {
	if d.zeroFilled {
		_, err := d.coder.decode(d.next-d.Offset, to-d.Offset)
		d.zeroFilled = err == nil
	}
}

// judgeMCUs looks at the data that has been decoded, and at what is left of it at an interval's end.
func (d *ScanDecoder) judgeMCUs(err error) {
	if d.damage.first == nil {
		d.noteCorruption(err)
	}
	if a := d.damage.audit; a.isOn() {
		a.claimData(d.data.segment(0), d.coder.end())
	}
	if err != nil || d.reached < d.intervalEnd || d.scan.arithmetic {
		return
	}
	if inStep := d.huffman.endInterval(d.reached == d.mcus()); !inStep && d.damage.first == nil {
		d.damage.note(fault.DataLost("the coded data from byte %d is corrupt: it does not end with MCU %d of %d",
			d.data.segment(0).offset, d.reached, d.mcus()))
	}
}

// noteCorruption notes any damage that the coder has met.
func (d *ScanDecoder) noteCorruption(err error) {
	offset, corrupt := d.coder.corruption()
	ranOut := errors.Is(err, io.ErrUnexpectedEOF)
	switch {
	case corrupt:
		d.damage.note(fault.DataLost("the coded data is corrupt at byte %d", offset))
	case ranOut && d.data.isLast() && d.data.err != nil:
		d.damage.note(d.data.err)
	case ranOut:
		d.damage.note(fault.DataLost("the coded data from byte %d ends early, at MCU %d of %d", d.data.segment(0).offset, d.reached, d.mcus()))
	case err != nil:
		d.damage.note(fault.DataLost("the coded data from byte %d is corrupt, at MCU %d of %d", d.data.segment(0).offset, d.reached, d.mcus()))
	}
}
