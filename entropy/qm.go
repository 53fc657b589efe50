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
//
// Well-compressed decisions are those that a CPU cannot predict, so both coders
// choose by arithmetic where the standard's flow charts branch.

// below returns 1 if a < b, and otherwise 0. Both are under 2^63.
func below(a, b uint64) uint64 { return (a - b) >> 63 }

// choose returns ifZero or ifOne, by a bit.
func choose(bit, ifZero, ifOne uint64) uint64 { return ifZero ^ (ifZero^ifOne)&-bit }

// renormalization returns how often Renorm_e and Renorm_d double the interval
// (T.81 D.1.6 and D.2.6).
func renormalization(size uint64) uint { return uint(16-bits.Len64(size|1)) & 15 }

// fraction is the room for bits that the decoder has read ahead, below the 16 that it compares.
const fraction = 40

type qmDecoder struct {
	data   []byte
	next   int    // may pass the end, beyond which the data is zeros
	size   uint64 // of the interval: register A
	offset uint64 // of the code within the interval, with its fraction: register C
	spare  int    // the bits of the fraction that have been read: the counter CT

	more io.Reader // refills data, up to its capacity; nil once it has ended
	cut  bool      // the data ended without a marker

	decisions int64
}

// start is Initdec (T.81 D.2.7).
func (d *qmDecoder) start(data []byte, more io.Reader, cut bool) {
	*d = qmDecoder{data: data, size: 0x10000, spare: -16, more: more, cut: cut}
	d.fill()
}

func (d *qmDecoder) fill() {
	for range 3 {
		if d.next == len(d.data) && d.more != nil {
			d.readMore()
		}
		d.spare += 8
		if d.next < len(d.data) {
			d.offset |= uint64(d.data[d.next]) << ((fraction - d.spare) & 63)
		}
		d.next++
	}
}

func (d *qmDecoder) readMore() {
	n, err := io.ReadAtLeast(d.more, d.data[:cap(d.data)], 1)
	d.data, d.next = d.data[:n], 0
	if err != nil {
		d.more, d.cut = nil, err != io.EOF
	}
}

// overran reports whether decisions have depended on bits beyond the data.
func (d *qmDecoder) overran() bool { return 8*(d.next-len(d.data)) > d.spare }

// decide is Decode(S) of T.81 D.2.4, where b is the statistics bin of context S.
func (d *qmDecoder) decide(b *bin) bool {
	t := &transitions[*b]
	qe := uint64(t.qe)
	lower := d.size - qe
	inUpper := below(lower-1, d.offset>>fraction)
	lps := inUpper ^ below(lower, qe) // the conditional exchange
	yes := (uint64(*b)^lps)&1 != 0
	size := choose(inUpper, lower, qe)
	*b = t.after(lps, size)
	n := renormalization(size)
	d.size, d.offset = size<<n, (d.offset-lower<<fraction&-inUpper)<<n
	d.spare -= int(n)
	d.decisions++
	if d.spare < 0 {
		d.fill()
	}
	return yes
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
	size  uint64 // of the interval: register A
	low   uint64 // the interval's bottom, register C: 16 bits, then ready more, then a carry
	ready uint
}

// begin is Initenc (T.81 D.1.7).
func (e *qmEncoder) begin(dst []byte) { *e = qmEncoder{out: dst, start: len(dst), size: 0x10000} }

// decide codes a decision, and returns it so that callers can mirror the decoder.
// It is Code_MPS and Code_LPS of T.81 D.1.4.
func (e *qmEncoder) decide(b *bin, yes bool) bool {
	t := &transitions[*b]
	qe, lps := uint64(t.qe), uint64(index(yes)^uint8(*b)&1)
	lower := e.size - qe
	inUpper := lps ^ below(lower, qe) // the conditional exchange
	size := choose(inUpper, lower, qe)
	*b = t.after(lps, size)
	n := renormalization(size)
	e.size, e.low = size<<n, (e.low+lower&-inUpper)<<n
	e.ready += n
	if e.ready >= 32 {
		e.flush()
	}
	return yes
}

func (e *qmEncoder) decideEven(yes bool) {
	b := evenOdds
	e.decide(&b, yes)
}

// flush writes the whole bytes that have left the working precision.
func (e *qmEncoder) flush() {
	for e.ready >= 8 {
		e.ready -= 8
		next := e.low >> (16 + e.ready)
		e.low -= next << (16 + e.ready)
		e.out = appendWithCarry(e.out, next)
	}
}

// mostDroppedZeros is more than any flat picture of blocks ends in. A regular pattern can end in
// thousands, and without them a decoder could not tell its file from one that was cut off.
const mostDroppedZeros = 256

// end writes the number in the interval that has the most trailing zeros, and
// leaves them out (T.81 D.1.8).
func (e *qmEncoder) end() []byte {
	e.flush()
	code := (e.low + e.size - 1) &^ 0xFFFF
	if code < e.low {
		code += 0x8000
	}
	e.low, e.ready = code<<16, e.ready+16
	e.flush()
	for least := max(e.start, len(e.out)-mostDroppedZeros); len(e.out) > least && e.out[len(e.out)-1] == 0; {
		e.out = e.out[:len(e.out)-1]
	}
	return e.out
}
