package huffman

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// sequential reads whole blocks (T.81 F.2.2). An MCU that fails is left zero.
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

// readDC adds the next difference to the plane's prediction.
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

func (d *Decoder) readAC(b *dct.Block, u *mcu.Unit) bool {
	t, limit := d.tables[entropy.AC][u.ACTable], uint8(63)
	if d.Observe != nil {
		limit = 0 // shortcuts skip the symbols
	}
	for place := uint8(1); place < 64; {
		bits := peek(d.data, d.position)
		// Past place 62, a shortcut's second token could be the next block's.
		if s := &t.shortcuts[bits>>(t.shift&63)]; place+s.second < limit {
			b[mcu.Zigzag[(place+s.first)&63]&63] = s.values[0]
			b[mcu.Zigzag[(place+s.second)&63]&63] = s.values[1]
			d.position += uint64(s.length)
			place += s.advance
			continue
		}
		symbol, length, ok := d.symbol(t, bits)
		if !ok {
			return false
		}
		d.position += length
		size := uint64(symbol & 15)
		d.observe(u.Plane, entropy.AC, symbol, length, size)
		place += symbol >> 4
		switch {
		case size > 0 && place > 63 && !d.noteFault(d.position):
			return false
		case size > 0:
			b[mcu.Zigzag[min(place, 63)]] = extend(bits<<length, size)
			d.position += size
		case symbol != entropy.ZRL:
			return true
		}
		place++
	}
	return true
}
