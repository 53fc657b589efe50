package entropy

import (
	"fmt"
	"math"
	"math/bits"
)

// Category returns the number of bits in the magnitude of v, the "size" of
// T.81 Tables F.1 and F.2. It is at most 15, which -32768 alone exceeds.
func Category(v int16) int {
	sign := v >> 15
	return min(bits.Len16(uint16((v^sign)-sign)), 15)
}

// Magnitude returns the Category(v) bits that tell v from the rest of its
// category: v itself if it is positive, and v - 1 if not (T.81 F.1.2.1.1).
func Magnitude(v int16) uint16 { return magnitude(v, Category(v)) }

func magnitude(v int16, size int) uint16 { return uint16(v+v>>15) & (1<<(size&15) - 1) }

// Extend is the inverse of [Category] and [Magnitude] (T.81 Figure F.12).
func Extend(category int, magnitude uint16) int16 {
	if category > 0 && magnitude>>(category-1) == 0 {
		return int16(magnitude) - 1<<category + 1
	}
	return int16(magnitude)
}

// The two AC symbols of a sequential scan that stand for no coefficient.
const (
	EOB = 0x00 // end of block: only zeros remain
	ZRL = 0xF0 // sixteen zeros
)

// A Kind says what a token is.
type Kind uint8

// The kinds of token.
const (
	DC      Kind = iota // the symbol is the category of a DC difference
	AC                  // the symbol is run<<4 | size
	Raw                 // bits without a code; the symbol is their number
	Restart             // a restart marker; the symbol is its number, 0 to 7
)

// A Token is a symbol, the table that codes it, and the bits that follow its
// code. Assembly reads and writes it.
type Token struct {
	bits uint16
	key  uint16 // kind<<10 | table<<8 | symbol
}

func token(kind Kind, table uint8, symbol int, bits uint16) Token {
	return Token{bits, uint16(kind)<<10 | uint16(table&3)<<8 | uint16(uint8(symbol))}
}

// DCToken returns the token for a DC difference, to be coded by table 0 to 3.
func DCToken(table uint8, difference int16) Token {
	size := Category(difference)
	return token(DC, table, size, magnitude(difference, size))
}

// ACToken returns the token for a run of 0 to 15 zeros and the value after
// them. The value 0 gives [ZRL] after a run of 15, and [EOB] after none.
func ACToken(table uint8, run int, value int16) Token {
	size := Category(value)
	return token(AC, table, run<<4|size, magnitude(value, size))
}

// Kind returns what the token is.
func (t Token) Kind() Kind { return Kind(t.key >> 10) }

// Table returns the number of the Huffman table that codes the symbol.
func (t Token) Table() uint8 { return uint8(t.key>>8) & 3 }

// Symbol returns the byte that gets a Huffman code.
func (t Token) Symbol() uint8 { return uint8(t.key) }

// Bits returns the n bits that follow the symbol's code.
func (t Token) Bits() (bits uint16, n int) {
	symbol := int(t.Symbol())
	switch kind := t.Kind(); {
	case kind == Restart, kind == DC && symbol == widestCategory:
		return 0, 0
	case kind != AC:
		return t.bits, symbol
	case symbol&15 == 0 && symbol != ZRL:
		return t.bits, symbol >> 4 // the length of a run of EOBs, T.81 Table G.1
	}
	return t.bits, symbol & 15
}

// Value returns the DC difference or the AC coefficient, or 0 if there is none.
func (t Token) Value() int16 {
	if t.Kind() == DC && t.Symbol() == widestCategory {
		return math.MinInt16
	}
	if size := int(t.Symbol() & 15); t.Kind() <= AC && size > 0 {
		return Extend(size, t.bits)
	}
	return 0
}

// String gives the notation of textbooks: "(2)(3)" for a DC difference of 3,
// "(1,2)(-2)" for one zero and then -2.
func (t Token) String() string {
	symbol := t.Symbol()
	switch kind := t.Kind(); {
	case kind == DC:
		return fmt.Sprintf("(%d)(%d)", symbol, t.Value())
	case kind == Raw:
		return fmt.Sprintf("%0*b", int(symbol), t.bits)
	case kind == Restart:
		return fmt.Sprintf("RST%d", symbol)
	case symbol == EOB:
		return "EOB"
	case symbol == ZRL:
		return "ZRL"
	case symbol&15 == 0:
		return fmt.Sprintf("EOB*%d", 1<<(symbol>>4)+int(t.bits))
	}
	return fmt.Sprintf("(%d,%d)(%d)", symbol>>4, symbol&15, t.Value())
}
