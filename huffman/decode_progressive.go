package huffman

import (
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// dcScan reads the high bits of DC coefficients, or one more bit of each (T.81 G.1.2.1).
func (d *Decoder) dcScan(band entropy.Band, from, to int) int {
	for x := from; x < to; x++ {
		for i := range d.units {
			u := &d.units[i]
			var dc int16
			switch {
			case band.High > 0:
				dc = int16(peek(d.data, d.position) >> 63)
				d.position++
				d.observe(u.Plane, entropy.Raw, 0, 0, 1)
			case d.readDC(u):
				dc = d.previous[u.Plane&3]
			default:
				return x
			}
			if d.position > d.end {
				return x
			}
			u.Block(x)[0] |= dc << (band.Low & 15)
		}
	}
	return to
}

// acFirst reads the high bits of a band (T.81 G.1.2.2). It differs from a
// sequential scan in that one symbol can end a whole run of blocks. It returns
// the number of blocks that it finished.
func (d *Decoder) acFirst(blocks []dct.Block, t *decodeTable, band entropy.Band) int {
	if n, ok := d.acFirstVector(blocks, t, band); ok {
		return n
	}
	for i := range blocks {
		if d.skip > 0 {
			d.skip--
			continue
		}
		for place := band.Start; place <= band.End; place++ {
			next := peek(d.data, d.position)
			symbol, length, ok := d.symbol(t, next)
			if !ok {
				return i
			}
			run, size := uint64(symbol>>4), uint64(symbol&15)
			d.position += length
			d.observe(0, entropy.AC, symbol, length, uint64(extraBits(entropy.AC, symbol)))
			if size == 0 && run < 15 {
				d.skip = 1<<run + top(next<<length, run) - 1
				d.position += run
				break
			}
			place += uint8(run)
			switch {
			case size == 0:
			case place <= band.End:
				blocks[i][mcu.Zigzag[place]] = extend(next<<length, size) << band.Low
			case !d.noteFault(d.position):
				return i
			}
			d.position += size
		}
		if d.position > d.end {
			return i
		}
	}
	return len(blocks)
}

// acRefine reads one more bit of a band (T.81 G.1.2.3), and returns the number
// of blocks that it finished.
func (d *Decoder) acRefine(blocks []dct.Block, t *decodeTable, band entropy.Band) int {
	if n, ok := d.acRefineVector(blocks, t, band); ok {
		return n
	}
	var masks [64]uint64
	span := mcu.Span(band.Start, band.End)
	for i := range blocks {
		if i%len(masks) == 0 {
			mcu.Nonzero(masks[:], blocks[i:min(i+len(masks), len(blocks))])
		}
		known := masks[i%len(masks)]
		if !d.refineBlock(&blocks[i], t, known&span, span&^known, 1<<band.Low) || d.position > d.end {
			return i
		}
	}
	return len(blocks)
}

// refineBlock takes masks of the band's places that are nonzero and zero so far.
// Symbols place new coefficients, and their runs count the zeros only. Each
// known coefficient that is passed on the way gets a bare correction bit.
func (d *Decoder) refineBlock(b *dct.Block, t *decodeTable, known, zeros uint64, one int16) bool {
	all := known
	var corrections, count uint64 // the first is in the top bit
	pass := func(places uint64) {
		n := uint64(bits.OnesCount64(places))
		next := peek(d.data, d.position)>>32<<32 | peek(d.data, d.position+32)>>32
		corrections |= next &^ (^uint64(0) >> n) >> count
		d.position, count, known = d.position+n, count+n, known&^places
	}
	for d.skip == 0 && known|zeros != 0 {
		next := peek(d.data, d.position)
		symbol, length, ok := d.symbol(t, next)
		if !ok {
			return false
		}
		run, size := uint64(symbol>>4), uint64(symbol&15)
		d.position += length
		if size > 1 && !d.noteFault(d.position) {
			return false
		}
		d.observe(0, entropy.AC, symbol, length, uint64(extraBits(entropy.AC, symbol)))
		if size == 0 && run < 15 {
			d.skip = 1<<run + top(next<<length, run)
			d.position += run
			break
		}
		for range run {
			zeros &= zeros - 1
		}
		switch {
		case size == 0:
		case zeros != 0:
			b[mcu.Zigzag[bits.TrailingZeros64(zeros)]] = extend(next<<length, 1) * one
		case !d.noteFault(d.position):
			return false
		}
		d.position += min(size, 1)
		pass(known & (zeros&-zeros - 1))
		zeros &= zeros - 1
	}
	pass(known)
	d.observe(0, entropy.Raw, 0, 0, count)
	d.skip -= min(d.skip, 1)
	for ; corrections != 0; corrections, all = corrections<<1, all&(all-1) {
		c := &b[mcu.Zigzag[bits.TrailingZeros64(all)&63]&63]
		sign, add := *c>>15, int16(int64(corrections)>>63)&one&^*c
		*c += (add ^ sign) - sign
	}
	return true
}

// undoBand takes out of a block what a scan of an AC band has put in.
func undoBand(b *dct.Block, band entropy.Band) {
	for _, i := range mcu.Zigzag[band.Start : band.End+1] {
		if band.High == 0 {
			b[i] = 0
		} else {
			b[i] = b[i] / (1 << band.High) << band.High
		}
	}
}
