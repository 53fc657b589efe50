package entropy

import (
	"math/bits"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// An ArithmeticEncoder codes scans by T.81 Annex D, with the default
// conditioning. It holds only scratch memory, and its zero value is ready for use.
type ArithmeticEncoder struct {
	model
	qm      qmEncoder
	units   []mcu.Unit
	classes neighbourClasses
}

// Append appends the unstuffed data of one restart interval, or of a scan that
// has none: the MCUs from..to-1 of s.
func (e *ArithmeticEncoder) Append(dst []byte, s *Scan, from, to int) []byte {
	dc, band := s.bands()
	e.model, e.classes.ready = model{conditioning: DefaultConditioning()}, false
	e.qm.begin(dst)
	mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
		if s.stopped() {
			return false
		}
		if s.Lossless {
			e.encodeLossless(s, row, from, to)
			return true
		}
		e.units = mcu.Row(e.units[:0], s.Planes, row, s.Cols)
		for x := from; x < to; x++ {
			e.encodeMCU(x, dc, band)
		}
		return true
	})
	dst, e.qm.out = e.qm.end(), nil
	clear(e.units) // let go of the caller's blocks
	return dst
}

func (e *ArithmeticEncoder) encodeMCU(x int, dc bool, band Band) {
	var s [1]mcu.ZigzagBlock
	for i := range e.units {
		u := &e.units[i]
		switch {
		case dc && band.High == 0:
			e.dcFirst(u.Block(x)[0]>>band.Low, u)
		case dc:
			e.qm.decideEven(u.Block(x)[0]>>band.Low&1 != 0)
		}
		if band.Start <= band.End {
			mcu.ToZigzag(s[:], u.Blocks[x*u.Step:][:1], band.Low)
			e.encodeAC(&s[0], u.ACTable, band)
		}
	}
}

func abs(v int16) int { return min(max(int(v), -int(v)), 32767) }

// magnitude codes a magnitude less one that has at least length bits.
func (e *ArithmeticEncoder) magnitude(bins *magnitudeBins, length, magnitude int) {
	v := magnitude - 1
	for e.qm.decide(&bins.longer[length], v>>length != 0) {
		length++
	}
	for bit := length - 2; bit >= 0; bit-- {
		e.qm.decide(&bins.bit[length], v>>bit&1 != 0)
	}
}

// difference follows T.81 F.1.4.1.
func (e *ArithmeticEncoder) difference(bins *differenceBins, magnitudes *magnitudeBins, v int16) {
	if e.qm.decide(&bins.nonzero, v != 0) {
		negative := e.qm.decide(&bins.negative, v < 0)
		if e.qm.decide(&bins.aboveOne[index(negative)], magnitudeOf(v) > 1) {
			e.magnitude(magnitudes, 1, magnitudeOf(v))
		}
	}
}

func (e *ArithmeticEncoder) dcFirst(dc int16, u *mcu.Unit) {
	bins, difference := &e.dc[u.DCTable], dc-e.previous[u.Plane]
	e.difference(&bins.byClass[e.class[u.Plane]], &bins.magnitudes, difference)
	e.class[u.Plane], e.previous[u.Plane] = e.classOf(u.DCTable, difference), dc
}

// encodeAC follows T.81 F.1.4.2 and G.1.3.3. In a first scan nothing is known yet.
func (e *ArithmeticEncoder) encodeAC(s *mcu.ZigzagBlock, table uint8, band Band) {
	bins, nonzero := &e.ac[table].byPlace, s.Nonzero&mcu.Span(band.Start, band.End)
	var known uint64
	if band.High > 0 {
		known = nonzero &^ s.One
	}
	for place := band.Start; place <= band.End; place++ {
		if known>>place == 0 && e.qm.decide(&bins[place].end, nonzero>>place == 0) {
			return
		}
		for next := place + uint8(bits.TrailingZeros64(nonzero>>place)); place < next; place++ {
			e.qm.decide(&bins[place].nonzero, false)
		}
		b, magnitude := &bins[place], abs(s.Values[place])
		if known>>place&1 != 0 {
			e.qm.decide(&b.magnitude, magnitude&1 != 0)
			continue
		}
		e.qm.decide(&b.nonzero, true)
		e.qm.decideEven(s.Values[place] < 0)
		if band.High == 0 && e.qm.decide(&b.magnitude, magnitude > 1) && e.qm.decide(&b.magnitude, magnitude > 2) {
			e.magnitude(e.acMagnitudes(table, place), 2, magnitude)
		}
	}
}
