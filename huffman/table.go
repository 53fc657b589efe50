package huffman

import (
	"errors"
	"fmt"
)

// A Table is a canonical Huffman code (T.81 Annex C): codes count upwards
// through Symbols, and gain a zero bit whenever they grow longer.
type Table struct {
	// Counts[i] is the number of codes of i+1 bits.
	Counts [16]uint8
	// Symbols lists what the codes stand for, shortest first.
	Symbols []byte
}

// Tables holds the tables that a scan can name. Those not in use are nil.
type Tables struct {
	DC, AC [4]*Table
}

// A Code is the low Length bits of Bits. A Length of 0 means no code.
type Code struct {
	Bits   uint16
	Length uint8
}

// String returns the code in binary.
func (c Code) String() string {
	if c.Length == 0 {
		return ""
	}
	return fmt.Sprintf("%0*b", int(c.Length), c.Bits)
}

// Codes returns each symbol's code, or an error if t is no prefix code.
func (t *Table) Codes() (codes [256]Code, err error) {
	if err := t.validate(); err != nil {
		return codes, err
	}
	t.each(func(symbol uint8, c Code) { codes[symbol] = c })
	return codes, nil
}

func (t *Table) validate() error {
	total, space := 0, 0
	for i, n := range t.Counts {
		total += int(n)
		space += int(n) << (15 - i)
	}
	switch {
	case total != len(t.Symbols) || total > 256:
		return errors.New("huffman: a table's counts do not match its symbols")
	case space > 1<<16:
		return errors.New("huffman: a table has more codes than their lengths allow")
	}
	return nil
}

// each visits the codes of a valid table, shortest first.
func (t *Table) each(visit func(symbol uint8, c Code)) {
	next, symbols := uint16(0), t.Symbols
	for i, n := range t.Counts {
		for _, symbol := range symbols[:n] {
			visit(symbol, Code{next, uint8(i + 1)})
			next++
		}
		next, symbols = next<<1, symbols[n:]
	}
}
