package entropy

import (
	"errors"
	"fmt"
	"slices"
)

// A CountCoder is the arithmetic coder of textbooks. Each byte narrows an
// interval to a part as wide as that byte is frequent, and the code is one
// number from the interval that remains. Unlike a Huffman code, it can spend a
// fraction of a bit.
type CountCoder struct {
	starts [257]uint64 // the counts of all lesser symbols
}

// The interval has 56 bits, and moves on by a byte when its size falls under 48.
const (
	intervalBits = 56
	maxTotal     = 1 << 40
)

// NewCountCoder returns a coder for bytes that occur with the given counts.
func NewCountCoder(counts *[256]int) (*CountCoder, error) {
	c := new(CountCoder)
	for symbol, n := range counts {
		if n < 0 || uint64(n) > maxTotal-c.starts[symbol] {
			return nil, errors.New("entropy: a count is negative, or they add up to over 2^40")
		}
		c.starts[symbol+1] = c.starts[symbol] + uint64(n)
	}
	return c, nil
}

// Encode codes data. It is an error if a byte of it has a count of 0.
func (c *CountCoder) Encode(data []byte) ([]byte, error) {
	var coded []byte
	low, size := uint64(0), uint64(1)<<intervalBits
	shift := func() {
		coded = appendWithCarry(coded, low>>(intervalBits-8))
		low, size = low<<8&(1<<intervalBits-1), size<<8
	}
	for _, symbol := range data {
		start, end := c.starts[symbol], c.starts[int(symbol)+1]
		if start == end {
			return nil, fmt.Errorf("entropy: byte %d has a count of 0", symbol)
		}
		unit := size / c.starts[256]
		low, size = low+unit*start, unit*(end-start)
		for size < 1<<(intervalBits-8) {
			shift()
		}
	}
	// The interval is wide enough to hold a number with only one more byte.
	low += 1<<(intervalBits-8) - 1
	shift()
	return coded, nil
}

// appendWithCarry appends the low byte of next. A ninth bit ripples back through 0xFF bytes.
func appendWithCarry(dst []byte, next uint64) []byte {
	for i := len(dst) - 1; next > 0xFF; i-- {
		dst[i]++
		if dst[i] != 0 {
			break
		}
	}
	return append(dst, byte(next))
}

// Decode returns the first n bytes that coded stands for.
func (c *CountCoder) Decode(coded []byte, n int) ([]byte, error) {
	var data []byte
	offset, size, next := uint64(0), uint64(1), 0
	for least := uint64(1) << intervalBits; len(data) < n; least = 1 << (intervalBits - 8) {
		for ; size < least; size, next = size<<8, next+1 {
			offset <<= 8
			if next < len(coded) {
				offset |= uint64(coded[next])
			}
		}
		unit := size / max(c.starts[256], 1)
		if offset/unit >= c.starts[256] || next > len(coded)+intervalBits/8 {
			return data, ErrCorrupt
		}
		after, _ := slices.BinarySearch(c.starts[:], offset/unit+1)
		offset, size = offset-unit*c.starts[after-1], unit*(c.starts[after]-c.starts[after-1])
		data = append(data, byte(after-1))
	}
	return data, nil
}
