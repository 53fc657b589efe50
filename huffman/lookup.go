package huffman

import (
	"bytes"

	"github.com/jpegkit/jpegkit/entropy"
)

// quickBits is the length of the longest code that one lookup finds.
const quickBits = 9

// A decodeTable finds the symbol that a string of bits begins with. Assembly
// reads the fields up to source.
type decodeTable struct {
	quick [1 << quickBits]struct{ length, symbol uint8 } // length 0 for a longer code

	// As 16 bits, codes of length n lie below limits[n], and their symbols are
	// symbols[code+offsets[n]] (T.81 F.2.2.3).
	limits  [18]uint32
	offsets [18]int32
	symbols [256]uint8

	shift     uint64 // 64 less the bits that index shortcuts; 0 before they are built
	shortcuts [1 << maxShortcutBits]shortcut

	source Table
}

// set makes d decode t. Building takes longer than a thumbnail's data, and
// most files have the standard tables, so the last one is remembered.
func (d *decodeTable) set(t *Table) error {
	if d.source.Symbols != nil && d.source.Counts == t.Counts && bytes.Equal(d.source.Symbols, t.Symbols) {
		return nil
	}
	if err := t.validate(); err != nil {
		return err
	}
	copy(d.symbols[:], t.Symbols)
	d.source, d.shift = Table{t.Counts, d.symbols[:len(t.Symbols)]}, 0
	code, index := 0, 0
	for i, n := range t.Counts {
		d.offsets[i+1] = int32(index - code)
		code, index = code+int(n), index+int(n)
		d.limits[i+1] = uint32(code << (15 - i))
		code <<= 1
	}
	d.limits[17] = 1 << 16
	next := 0
	t.each(func(symbol uint8, c Code) {
		for end := next + 1<<quickBits>>c.Length; next < end; next++ {
			d.quick[next].length, d.quick[next].symbol = c.Length, symbol
		}
	})
	clear(d.quick[next:])
	return nil
}

// find returns the symbol at the top of bits, and its code's length: 17 if the
// table has no such code.
func (d *decodeTable) find(bits uint64) (symbol uint8, length uint64) {
	if e := d.quick[bits>>(64-quickBits)]; e.length != 0 {
		return e.symbol, uint64(e.length)
	}
	for length = quickBits + 1; uint32(bits>>48) >= d.limits[length]; {
		length++
	}
	return d.symbols[uint8(int32(bits>>(-length&63))+d.offsets[length])], length
}

const maxShortcutBits = 11

// A shortcut decodes the one or two AC tokens, magnitudes included, that fit in
// the bits that index it. Decoding waits on each lookup before the next can
// start, so fewer lookups are what counts.
type shortcut struct {
	length        uint8 // in bits
	first, second uint8 // places of the values, from the next place; second is 64 if there is no shortcut
	advance       uint8 // 64 or more after an EOB
	values        [2]int16
}

// buildShortcuts readies as many shortcuts as size bytes of data repay.
func (d *decodeTable) buildShortcuts(size int) {
	width := uint8(maxShortcutBits)
	for width > 7 && size < 8<<width {
		width--
	}
	if d.shift != 0 && d.shift <= uint64(64-width) {
		return
	}
	d.shift = uint64(64 - width)
	type pattern struct {
		start uint16 // of the indexes that begin with it
		shortcut
	}
	patterns := make([]pattern, 0, 512)
	d.source.each(func(symbol uint8, c Code) {
		run, size := symbol>>4, symbol&15
		for magnitude := uint16(0); c.Length+size <= width && magnitude>>size == 0; magnitude++ {
			v := entropy.Extend(int(size), magnitude)
			s := shortcut{c.Length + size, run, run, run + 1, [2]int16{v, v}}
			if size == 0 && symbol != entropy.ZRL {
				s.first, s.second, s.advance = 0, 0, 64
			}
			patterns = append(patterns, pattern{(c.Bits<<size | magnitude) << (width - s.length), s})
		}
	})
	table := d.shortcuts[:1<<width]
	for i := range table {
		table[i] = shortcut{second: 64}
	}
	for _, p := range patterns {
		for i := range 1 << (width - p.length) {
			table[int(p.start)+i] = p.shortcut
		}
	}
	// Going by index, the entries that follow a token would be overwritten before they are read.
	var singles [1 << maxShortcutBits]shortcut
	copy(singles[:], table)
	for _, p := range patterns {
		for i := 0; p.advance < 64 && i < 1<<(width-p.length); i++ {
			if q := singles[i<<p.length]; q.second < 64 && p.length+q.length <= width {
				table[int(p.start)+i] = shortcut{
					p.length + q.length, p.first, p.advance + q.first, p.advance + q.advance, [2]int16{p.values[0], q.values[0]},
				}
			}
		}
	}
}
