package entropy

import (
	"io"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// An ArithmeticDecoder reads scans that are coded by T.81 Annex D into blocks.
// Call Start for each restart interval, and then Decode.
type ArithmeticDecoder struct {
	model
	qm      qmDecoder
	buffer  []byte
	classes neighbourClasses
	units   []mcu.Unit
}

// Start begins a restart interval, or a scan that has none. data is unstuffed.
//
// Encoders drop trailing zero bytes, so only the marker after the data shows
// that it is whole. cut says that there was none.
func (d *ArithmeticDecoder) Start(data []byte, cut bool, c Conditioning) {
	d.model, d.classes.ready = model{conditioning: c}, false
	d.qm.start(data, nil, cut)
}

// StartReader is like Start for data that is read as it is needed. The reader
// returns [io.EOF] at the marker after the data. Any other error means that it is cut.
func (d *ArithmeticDecoder) StartReader(data io.Reader, c Conditioning) {
	if d.buffer == nil {
		d.buffer = make([]byte, 0, 1024)
	}
	d.model, d.classes.ready = model{conditioning: c}, false
	d.qm.start(d.buffer, data, false)
}

// Decisions returns the number of binary decisions since the interval's start. It measures
// the work done, which the size of the data does not: a byte can hold a hundred thousand.
func (d *ArithmeticDecoder) Decisions() int64 { return d.qm.decisions }

// Decode reads the MCUs from..to-1 of s, whose blocks must be zero before their
// first scan. It returns to, or the MCU where cut data ran out
// ([io.ErrUnexpectedEOF]) or the data made no sense ([ErrCorrupt]).
func (d *ArithmeticDecoder) Decode(s *Scan, from, to int) (next int, err error) {
	if s.Lossless {
		return d.decodeLossless(s, from, to)
	}
	dc, band := s.bands()
	next = from
	mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
		d.units = mcu.Row(d.units[:0], s.Planes, row, s.Cols)
		for x := from; x < to; x, next = x+1, next+1 {
			if !d.decodeMCU(x, dc, band) {
				err = ErrCorrupt
			}
			if d.qm.cut && d.qm.overran() {
				err = io.ErrUnexpectedEOF
			}
			if err != nil {
				return false
			}
		}
		return true
	})
	clear(d.units) // let go of the caller's blocks
	return next, err
}

func (d *ArithmeticDecoder) decodeMCU(x int, dc bool, band Band) (ok bool) {
	for i := range d.units {
		u := &d.units[i]
		switch b := u.Block(x); {
		case band.High == 0:
			ok = (!dc || d.dcFirst(b, u, band.Low)) && d.acFirst(b, u.ACTable, band)
		case dc:
			b[0] |= int16(index(d.qm.decideEven())) << band.Low
			ok = true
		default:
			ok = d.acRefine(b, u.ACTable, band)
		}
		if !ok {
			return false
		}
	}
	return true
}

// magnitude reads a magnitude less one that has at least length bits. It
// returns 0 if that grows beyond 15 (T.81 Figures F.23 and F.24).
func (d *ArithmeticDecoder) magnitude(bins *magnitudeBins, length int) int {
	for ; d.qm.decide(&bins.longer[length]); length++ {
		if length == 15 {
			return 0
		}
	}
	v := 1
	for range length - 1 {
		v = v<<1 | int(index(d.qm.decide(&bins.bit[length])))
	}
	return v + 1
}

func signed(magnitude int, negative bool) int16 {
	sign := -int16(index(negative))
	return int16(magnitude) ^ sign - sign
}

// difference follows T.81 F.2.4.1.
func (d *ArithmeticDecoder) difference(bins *differenceBins, magnitudes *magnitudeBins) (v int16, ok bool) {
	if !d.qm.decide(&bins.nonzero) {
		return 0, true
	}
	magnitude, negative := 1, d.qm.decide(&bins.negative)
	if d.qm.decide(&bins.aboveOne[index(negative)]) {
		magnitude = d.magnitude(magnitudes, 1)
	}
	return signed(magnitude, negative), magnitude != 0
}

func (d *ArithmeticDecoder) dcFirst(b *dct.Block, u *mcu.Unit, low uint8) bool {
	bins := &d.dc[u.DCTable]
	difference, ok := d.difference(&bins.byClass[d.class[u.Plane]], &bins.magnitudes)
	if ok {
		d.class[u.Plane] = d.classOf(u.DCTable, difference)
		d.previous[u.Plane] += difference
		b[0] = d.previous[u.Plane] << low
	}
	return ok
}

// acFirst follows T.81 F.2.4.2.
func (d *ArithmeticDecoder) acFirst(b *dct.Block, table uint8, band Band) bool {
	bins := &d.ac[table].byPlace
	for place := band.Start; place <= band.End && !d.qm.decide(&bins[place].end); place++ {
		for !d.qm.decide(&bins[place].nonzero) {
			place++
			if place > band.End {
				return false
			}
		}
		magnitude, negative := 1, d.qm.decideEven()
		if d.qm.decide(&bins[place].magnitude) {
			magnitude = 2
			if d.qm.decide(&bins[place].magnitude) {
				magnitude = d.magnitude(d.acMagnitudes(table, place), 2)
				if magnitude == 0 {
					return false
				}
			}
		}
		b[mcu.Zigzag[place]] = signed(magnitude, negative) << band.Low
	}
	return true
}

// acRefine follows T.81 G.1.3.3. A block cannot end before its last known coefficient.
func (d *ArithmeticDecoder) acRefine(b *dct.Block, table uint8, band Band) bool {
	bins, one := &d.ac[table].byPlace, 1<<band.Low
	last := band.End
	for last >= band.Start && b[mcu.Zigzag[last]] == 0 {
		last--
	}
	for place := band.Start; place <= band.End; place++ {
		if place > last {
			endOfBlock := d.qm.decide(&bins[place].end)
			if endOfBlock {
				break
			}
		}
		for b[mcu.Zigzag[place]] == 0 && !d.qm.decide(&bins[place].nonzero) {
			place++
			if place > band.End {
				return false
			}
		}
		if c := &b[mcu.Zigzag[place]]; *c == 0 {
			*c = signed(one, d.qm.decideEven())
		} else if d.qm.decide(&bins[place].magnitude) {
			*c += signed(one, *c < 0)
		}
	}
	return true
}
