package entropy

import (
	"errors"
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// AppendBlock appends the tokens of one block of a sequential scan (T.81
// F.1.2). previousDC is the DC coefficient of the component's previous block,
// or 0 for its first. The tokens name the given Huffman tables.
func AppendBlock(dst []Token, b *dct.Block, previousDC int16, dcTable, acTable uint8) []Token {
	dst = append(dst, DCToken(dcTable, b[0]-previousDC))
	var s mcu.ZigzagBlock
	s.Load(b)
	dst, last := appendRuns(dst, &s, s.Nonzero&^1, 0, acTable)
	if last < 63 {
		dst = append(dst, ACToken(acTable, 0, 0))
	}
	return dst
}

// appendRuns appends a token for each place in a mask, with the zeros since
// the place last, and returns the final place.
func appendRuns(dst []Token, s *mcu.ZigzagBlock, places uint64, last int, table uint8) ([]Token, int) {
	for ; places != 0; places &= places - 1 {
		place := bits.TrailingZeros64(places) & 63
		run := place - last - 1
		for ; run > 15; run -= 16 {
			dst = append(dst, token(AC, table, ZRL, 0))
		}
		v := s.Values[place]
		size := Category(v)
		dst = append(dst, token(AC, table, run<<4|size, magnitude(v, size)))
		last = place
	}
	return dst, last
}

// ErrCorrupt reports symbols or bits that do not make a block.
var ErrCorrupt = errors.New("the coded data is corrupt")

// ReadBlock is the inverse of [AppendBlock]. It fills b from the leading tokens
// and returns the others.
func ReadBlock(b *dct.Block, tokens []Token, previousDC int16) (rest []Token, err error) {
	if len(tokens) == 0 || tokens[0].Kind() != DC {
		return tokens, ErrCorrupt
	}
	*b = dct.Block{previousDC + tokens[0].Value()}
	place := 0
	for i, t := range tokens[1:] {
		place += int(t.Symbol()>>4) + 1
		if t.Kind() != AC || place > 63 {
			break
		}
		b[mcu.Zigzag[place]] = t.Value()
		if t.Symbol() == EOB || place == 63 {
			return tokens[i+2:], nil
		}
	}
	return tokens, ErrCorrupt
}
