package huffman

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// This file decodes the blocks of a sequential scan (T.81 F.2.2). Unstuffed bits go in, and quantized
// coefficients come out. A value is coded as a Huffman code that gives its size, and then that many bits.

// sequential reads whole blocks with a kernel if there is one, which does what sequentialMCU does. An MCU that fails is left zero.
func (d *Decoder) sequential(from, to int) int {
	x, ok := d.sequentialVector(from, to)
	for !ok && x < to && d.sequentialMCU(x) {
		x++
	}
	if x < to {
		for i := range d.units {
			*d.units[i].Block(x) = dct.Block{}
		}
	}
	return x
}

// sequentialMCU reads each block of MCU x, component by component (T.81 A.2.3).
func (d *Decoder) sequentialMCU(x int) bool {
	for i := range d.units {
		u := &d.units[i]
		b := u.Block(x)
		if !d.readDC(u) {
			return false
		}
		b[0] = d.previous[u.Plane]
		if !d.readAC(b, u) || d.position > d.end {
			return false
		}
	}
	return true
}

// readDC adds the next difference to the plane's prediction, which is its last DC coefficient (T.81 F.2.2.1).
func (d *Decoder) readDC(u *mcu.Unit) bool {
	bits := peek(d.data, d.position)
	size, length, ok := d.symbol(d.tables[entropy.DC][u.DCTable&3], bits)
	if !ok {
		return false
	}
	d.previous[u.Plane&3] += extend(bits<<length, uint64(size))
	d.position += length + uint64(size)
	d.observe(u.Plane, entropy.DC, size, length, uint64(size))
	return true
}

// readAC reads the other 63 coefficients in zigzag order (T.81 F.2.2.2). A symbol
// holds the run of zeros before a coefficient, and that coefficient's size.
func (d *Decoder) readAC(b *dct.Block, u *mcu.Unit) bool {
	t := d.tables[entropy.AC][u.ACTable]
	for place := d.takeShortcuts(b, t, 1); place < 64; place = d.takeShortcuts(b, t, place+1) {
		bits := peek(d.data, d.position)
		symbol, length, ok := d.symbol(t, bits)
		if !ok {
			return false
		}
		run, size := symbol>>4, uint64(symbol&15)
		d.position += length
		d.observe(u.Plane, entropy.AC, symbol, length, size)
		place += run
		switch {
		case symbol == entropy.ZRL: // sixteen zeros
		case size == 0: // EOB: the rest are zeros
			return true
		case place > 63 && !d.noteFault(d.position):
			return false
		default:
			b[mcu.Zigzag[min(place, 63)]] = extend(bits<<length, size)
			d.position += size
		}
	}
	return true
}

// takeShortcuts does what turns of readAC's loop would, for as long as one lookup gives a short
// code or two together with their values. It returns the next place, and may as well do nothing.
func (d *Decoder) takeShortcuts(b *dct.Block, t *decodeTable, place uint8) uint8 {
	if d.Observe != nil {
		return place // they skip the symbols
	}
	data, position := d.data, d.position
	for place < 64 {
		s := &t.shortcuts[peek(data, position)>>(t.shift&63)]
		if place+s.second >= 63 { // the second token could be the next block's
			break
		}
		b[mcu.Zigzag[(place+s.first)&63]&63] = s.values[0]
		b[mcu.Zigzag[(place+s.second)&63]&63] = s.values[1]
		position += uint64(s.length)
		place += s.advance
	}
	d.position = position
	return place
}
