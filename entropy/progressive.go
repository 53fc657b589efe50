package entropy

import (
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// maxEOBRun is the most blocks that one symbol can end (T.81 Table G.1).
const maxEOBRun = 32767

// An eobRun counts consecutive blocks that end early. Its token stands where
// the run began, and is filled in when the length is known. Assembly reads and writes it.
type eobRun struct {
	at     int // in the tokens
	blocks int
}

func (r *eobRun) extend(dst []Token, table uint8) []Token {
	if r.blocks == maxEOBRun {
		r.end(dst)
	}
	r.blocks++
	if r.blocks == 1 {
		r.at, dst = len(dst), append(dst, token(AC, table, EOB, 0))
	}
	return dst
}

func (r *eobRun) end(dst []Token) {
	r.update(dst)
	r.blocks = 0
}

// update puts the length so far into the run's token.
func (r *eobRun) update(dst []Token) {
	if r.blocks > 1 {
		n := bits.Len(uint(r.blocks)) - 1
		dst[r.at] = token(AC, dst[r.at].Table(), n<<4, uint16(r.blocks-1<<n))
	}
}

// appendDC codes the high bits of DC coefficients, or one more bit of each (T.81 G.1.2.1).
func (t *Tokenizer) appendDC(dst []Token, band Band, from, to int) []Token {
	for x := from; x < to; x++ {
		for i := range t.units {
			u := &t.units[i]
			dc := u.Block(x)[0]
			if band.High > 0 {
				dst = append(dst, token(Raw, 0, 1, uint16(dc>>band.Low&1)))
			} else {
				dst = append(dst, DCToken(u.DCTable, dc>>band.Low-t.previous[u.Plane]>>band.Low))
				t.previous[u.Plane] = dc
			}
		}
	}
	return dst
}

// appendAC codes a band of AC coefficients.
func (t *Tokenizer) appendAC(dst []Token, band Band, blocks []dct.Block, table uint8) []Token {
	if dst, ok := t.acVector(dst, band, blocks, table); ok {
		return dst
	}
	return t.acGeneric(dst, band, blocks, table)
}

func (t *Tokenizer) acGeneric(dst []Token, band Band, blocks []dct.Block, table uint8) []Token {
	span := mcu.Span(band.Start, band.End)
	for len(blocks) > 0 {
		ordered := t.ordered[:min(len(t.ordered), len(blocks))]
		mcu.ToZigzag(ordered, blocks[:len(ordered)], band.Low)
		blocks = blocks[len(ordered):]
		for i := range ordered {
			if band.High == 0 {
				dst = t.appendFirst(dst, &ordered[i], band, span, table)
			} else {
				dst = t.appendRefinement(dst, &ordered[i], span, table)
			}
		}
	}
	return dst
}

// appendFirst codes a band's high bits as a sequential scan would, except that
// EOBs are counted (T.81 G.1.2.2).
func (t *Tokenizer) appendFirst(dst []Token, s *mcu.ZigzagBlock, band Band, span uint64, table uint8) []Token {
	last := int(band.Start) - 1
	if places := s.Nonzero & span; places != 0 {
		t.run.end(dst)
		dst, last = appendRuns(dst, s, places, last, table)
	}
	if last < int(band.End) {
		dst = t.run.extend(dst, table)
	}
	return dst
}

// appendRefinement codes one more bit (T.81 G.1.2.3). Coefficients that become
// nonzero with it get symbols, whose runs count zeros only. Those known before
// get a bare correction bit, after the symbol whose run passes over them.
func (t *Tokenizer) appendRefinement(dst []Token, s *mcu.ZigzagBlock, span uint64, table uint8) []Token {
	fresh, known, zeros := s.One&span, s.Nonzero&^s.One&span, span&^s.Nonzero
	var corrections uint64
	for places := known; places != 0; places &= places - 1 {
		corrections = corrections<<1 | uint64(s.Values[bits.TrailingZeros64(places)&63]&1)
	}
	corrections <<= (64 - bits.OnesCount64(known)) & 63 // the next is now the top bit

	if fresh != 0 {
		t.run.end(dst)
	}
	for fresh != 0 {
		passed := fresh ^ (fresh - 1) // up to and including the next fresh place
		run := bits.OnesCount64(zeros & passed)
		if run > 15 {
			sixteenth := zeros
			for range 15 {
				sixteenth &= sixteenth - 1
			}
			passed = sixteenth ^ (sixteenth - 1)
			dst = append(dst, token(AC, table, ZRL, 0))
		} else {
			dst = append(dst, token(AC, table, run<<4|1, uint16(s.Positive>>(bits.TrailingZeros64(fresh)&63)&1)))
		}
		dst, corrections = appendBits(dst, corrections, bits.OnesCount64(known&passed))
		fresh, known, zeros = fresh&^passed, known&^passed, zeros&^passed
	}
	if known|zeros != 0 {
		dst, _ = appendBits(t.run.extend(dst, table), corrections, bits.OnesCount64(known))
	}
	return dst
}

// appendBits appends the top n bits as Raw tokens, and returns the others.
func appendBits(dst []Token, all uint64, n int) ([]Token, uint64) {
	for ; n > 0; n -= 16 {
		size := min(n, 16)
		dst, all = append(dst, token(Raw, 0, size, uint16(all>>((64-size)&63)))), all<<(size&63)
	}
	return dst, all
}
