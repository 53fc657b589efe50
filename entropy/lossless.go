package entropy

import (
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// widestCategory holds only the difference 32768, and so has no bits after its code (T.81 Table H.2).
const widestCategory = 16

// A sampleVisitor is given a difference, with its plane, its column and its row in the MCU.
type sampleVisitor func(difference *int16, plane, x, v int)

// eachSample visits the samples of one MCU of a lossless scan in order (T.81 A.2.3).
func (s *Scan) eachSample(row, col int, visit sampleVisitor) {
	for i := range s.Planes {
		p := &s.Planes[i]
		for v := range p.V {
			for x := col * p.H; x < (col+1)*p.H; x++ {
				visit(&p.Differences[(row*p.V+v)*p.Stride+x], i, x, v)
			}
		}
	}
}

// checkDifferences panics unless the planes hold a row's MCUs before column to.
func (s *Scan) checkDifferences(row, to int) {
	for i := range s.Planes {
		p := &s.Planes[i]
		if min(p.H, p.V) > 0 && ((row+1)*p.V-1)*p.Stride+to*p.H > len(p.Differences) {
			panic("entropy: a plane's Differences are too few for the scan")
		}
	}
}

// appendLossless gives each difference a token, as for a DC coefficient (T.81 H.1.2.2).
func appendLossless(dst []Token, s *Scan, from, to int) []Token {
	add := func(difference *int16, plane, _, _ int) {
		table := s.Planes[plane].DCTable
		if *difference == math.MinInt16 {
			dst = append(dst, token(DC, table, widestCategory, 0))
		} else {
			dst = append(dst, DCToken(table, *difference))
		}
	}
	mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
		s.checkDifferences(row, to)
		for col := from; col < to; col++ {
			if number, ok := s.restartBefore(row*s.Cols + col); ok {
				dst = append(dst, token(Restart, 0, number, 0))
			}
			s.eachSample(row, col, add)
		}
		return !s.stopped()
	})
	return dst
}

// losslessBins is T.81 Table H.3.
type losslessBins struct {
	byClasses  [5][5]differenceBins // of the differences to the left and above
	magnitudes [2]magnitudeBins     // by whether the one above is large
}

// neighbourClasses holds the classes of the differences that condition the next (T.81 H.1.2.3.1).
// They are zero to the left of a row, and above the first of a restart interval.
type neighbourClasses struct {
	ready bool
	above [4][]uint8  // for each plane, by column
	left  [4][4]uint8 // for each plane, by row in the MCU
}

// beginRow readies the classes for the MCUs of a row from a column on.
func (n *neighbourClasses) beginRow(s *Scan, col int) {
	if !n.ready {
		if len(s.Planes) > len(n.above) {
			panic("entropy: a scan needs 1 to 4 planes")
		}
		for i, p := range s.Planes {
			if p.H < 0 || p.V > 4 || p.DCTable > 3 {
				panic("entropy: a plane's layout is out of range")
			}
			n.above[i] = append(n.above[i][:0], make([]uint8, s.Cols*p.H)...)
		}
	}
	if !n.ready || col == 0 {
		n.left = [4][4]uint8{}
	}
	n.ready = true
}

func (m *model) losslessContext(n *neighbourClasses, table uint8, plane, x, v int) (*differenceBins, *magnitudeBins) {
	bins, above := &m.lossless[table], n.above[plane][x]
	return &bins.byClasses[n.left[plane][v]][above], &bins.magnitudes[index(above >= firstLargeClass)]
}

func (n *neighbourClasses) set(plane, x, v int, class uint8) {
	n.above[plane][x], n.left[plane][v] = class, class
}

func (e *ArithmeticEncoder) encodeLossless(s *Scan, row, from, to int) {
	s.checkDifferences(row, to)
	e.classes.beginRow(s, from)
	for col := from; col < to; col++ {
		s.eachSample(row, col, func(difference *int16, plane, x, v int) {
			table := s.Planes[plane].DCTable
			bins, magnitudes := e.losslessContext(&e.classes, table, plane, x, v)
			e.difference(bins, magnitudes, *difference)
			e.classes.set(plane, x, v, e.classOf(table, *difference))
		})
	}
}

func (d *ArithmeticDecoder) decodeLossless(s *Scan, from, to int) (next int, err error) {
	decode := func(difference *int16, plane, x, v int) {
		table := s.Planes[plane].DCTable
		value, ok := d.difference(d.losslessContext(&d.classes, table, plane, x, v))
		if !ok {
			err = ErrCorrupt
		}
		*difference = value
		d.classes.set(plane, x, v, d.classOf(table, value))
	}
	next = from
	mcu.Spans(from, to, s.Cols, func(row, from, to int) bool {
		s.checkDifferences(row, to)
		d.classes.beginRow(s, from)
		for col := from; col < to; col, next = col+1, next+1 {
			s.eachSample(row, col, decode)
			if d.qm.cut && d.qm.overran() {
				err = io.ErrUnexpectedEOF
			}
			if err != nil {
				return false
			}
		}
		return true
	})
	return next, err
}
