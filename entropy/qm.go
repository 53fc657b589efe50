package entropy

import (
	"io"
	"math/bits"
)

// The QM coder of T.81 Annex D codes yes-or-no decisions. It keeps an interval,
// splits it by the estimated odds, and goes on in the part that the decision
// names: the lower for the more probable symbol (MPS), and the upper, of size
// Qe, for the other. When the lower part comes out smaller, they change places.
// The interval is doubled whenever its size falls under 0x8000.

// renormalization returns how often Renorm_e and Renorm_d double the interval
// (T.81 D.1.6 and D.2.6).
func renormalization(size uint32) uint { return uint(bits.LeadingZeros16(uint16(size))) }

type qmDecoder struct {
	data   []byte
	next   int    // may pass the end, beyond which the data is zeros
	size   uint32 // of the interval: register A
	offset uint64 // of the code within the interval: register C
	spare  uint   // extra bits of precision in offset: the counter CT

	more io.Reader // refills data, up to its capacity; nil once it has ended
	cut  bool      // the data ended without a marker
}

// start is Initdec (T.81 D.2.7).
func (d *qmDecoder) start(data []byte, more io.Reader, cut bool) {
	*d = qmDecoder{data: data, size: 0x10000, more: more, cut: cut}
	d.fill()
	d.spare -= 16
}

func (d *qmDecoder) fill() {
	for range 3 {
		if d.next == len(d.data) && d.more != nil {
			d.readMore()
		}
		d.offset <<= 8
		if d.next < len(d.data) {
			d.offset |= uint64(d.data[d.next])
		}
		d.next++
	}
	d.spare += 24
}

func (d *qmDecoder) readMore() {
	n, err := io.ReadAtLeast(d.more, d.data[:cap(d.data)], 1)
	d.data, d.next = d.data[:n], 0
	if err != nil {
		d.more, d.cut = nil, err != io.EOF
	}
}

// overran reports whether decisions have depended on bits beyond the data.
func (d *qmDecoder) overran() bool { return 8*(d.next-len(d.data)) > int(d.spare) }

// decide is Decode(S) of T.81 D.2.4, where b is the statistics bin of context S.
func (d *qmDecoder) decide(b *bin) bool {
	t, mps := &transitions[*b], *b&1 != 0
	qe := uint32(t.qe)
	d.size -= qe
	lps := d.size < qe
	if lower := uint64(d.size) << (d.spare & 63); d.offset >= lower {
		d.offset, d.size, lps = d.offset-lower, qe, !lps
	} else if d.size >= 0x8000 {
		return mps
	}
	*b = t.afterMPS
	if lps {
		*b = t.afterLPS
	}
	n := renormalization(d.size)
	if d.spare < n {
		d.fill()
	}
	d.size <<= n
	d.spare -= n
	return mps != lps
}

// decideEven decodes with the fixed estimate of one half, as for the sign of an
// AC coefficient (T.81 F.1.4.4.2).
func (d *qmDecoder) decideEven() bool {
	b := evenOdds
	return d.decide(&b)
}

type qmEncoder struct {
	out   []byte
	start int    // of this interval in out
	size  uint32 // of the interval: register A
	low   uint64 // the interval's bottom, register C: 16 bits, then ready more, then a carry
	ready uint
}

// begin is Initenc (T.81 D.1.7).
func (e *qmEncoder) begin(dst []byte) { *e = qmEncoder{out: dst, start: len(dst), size: 0x10000} }

// decide codes a decision, and returns it so that callers can mirror the decoder.
// It is Code_MPS and Code_LPS of T.81 D.1.4.
func (e *qmEncoder) decide(b *bin, yes bool) bool {
	t, lps := &transitions[*b], yes != (*b&1 != 0)
	qe := uint32(t.qe)
	e.size -= qe
	if !lps && e.size >= 0x8000 {
		return yes
	}
	exchanged := e.size < qe // the conditional exchange
	if lps != exchanged {
		e.low, e.size = e.low+uint64(e.size), qe
	}
	*b = t.afterMPS
	if lps {
		*b = t.afterLPS
	}
	n := renormalization(e.size)
	e.size <<= n
	e.shift(n)
	return yes
}

func (e *qmEncoder) decideEven(yes bool) {
	b := evenOdds
	e.decide(&b, yes)
}

// shift moves n more bits out of the working precision, and writes whole bytes.
func (e *qmEncoder) shift(n uint) {
	e.low <<= n & 63
	for e.ready += n; e.ready >= 8; {
		e.ready -= 8
		next := e.low >> (16 + e.ready)
		e.low -= next << (16 + e.ready)
		e.out = appendWithCarry(e.out, next)
	}
}

// end writes the number in the interval that has the most trailing zeros, and
// leaves them out (T.81 D.1.8).
func (e *qmEncoder) end() []byte {
	code := (e.low + uint64(e.size) - 1) &^ 0xFFFF
	if code < e.low {
		code += 0x8000
	}
	e.low = code
	e.shift(16)
	for len(e.out) > e.start && e.out[len(e.out)-1] == 0 {
		e.out = e.out[:len(e.out)-1]
	}
	return e.out
}
