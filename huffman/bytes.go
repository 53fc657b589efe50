package huffman

import (
	"fmt"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
)

// Encode codes any string of bytes, with no markers or stuffing. It returns the
// codes, padded with ones to a whole byte, and their length in bits. It is an
// error if a byte has no code.
func (t *Table) Encode(data []byte) (coded []byte, bits int, err error) {
	codes, err := t.Codes()
	if err != nil {
		return nil, 0, err
	}
	var pending, count uint
	for _, symbol := range data {
		c := codes[symbol]
		if c.Length == 0 {
			return nil, 0, fmt.Errorf("huffman: byte %d has no code", symbol)
		}
		pending = pending<<c.Length | uint(c.Bits)
		for count += uint(c.Length); count >= 8; count -= 8 {
			coded = append(coded, byte(pending>>(count-8)))
		}
	}
	bits = 8*len(coded) + int(count)
	if count > 0 {
		coded = append(coded, byte(pending<<(8-count))|0xFF>>count)
	}
	return coded, bits, nil
}

// Decode returns the first n bytes that coded stands for.
func (t *Table) Decode(coded []byte, n int) ([]byte, error) {
	lookup := new(decodeTable)
	if err := lookup.set(t); err != nil {
		return nil, err
	}
	end, padded := 8*uint64(len(coded)), slices.Concat(coded, make([]byte, 8))
	var data []byte
	for position := uint64(0); len(data) < n; {
		symbol, length := lookup.find(peek(padded, position))
		position += length
		switch {
		case position > end:
			return data, io.ErrUnexpectedEOF
		case length > 16:
			return data, entropy.ErrCorrupt
		}
		data = append(data, symbol)
	}
	return data, nil
}
