package dct

import "encoding/binary"

// This file gives inverseBlock's results with half the arithmetic, for CPUs
// without a kernel. A pair holds two values as low + high<<32. Sums and multiples
// of pairs are pairs, since no sum of a pass leaves 32 bits.
type pair = int64

// both, times a value, is the pair that holds it twice.
const both = 1<<32 + 1

// inversePass transforms eight pairs of frequencies, and adds bias to each result.
// The odd half is factored into 9 products (Loeffler, Ligtenberg and Moschytz, 1989).
func inversePass(f0, f1, f2, f3, f4, f5, f6, f7, bias pair) (s0, s1, s2, s3, s4, s5, s6, s7 pair) {
	outer, inner, turn := w4*(f0+f4)+bias, w4*(f0-f4)+bias, w6*(f2+f6)
	a, b := turn+(w2-w6)*f2, turn-(w2a+w6)*f6
	e0, e1, e2, e3 := outer+a, inner+b, inner-b, outer-a

	all := w3 * (f1 + f3 + f5 + f7)
	p15, p37 := all+(w5-w3)*(f1+f5), all-(w5a+w3)*(f3+f7)
	p17, p35 := (w7-w3)*(f1+f7), -(w1a+w3)*(f3+f5)
	o0 := p15 + p17 + (w1+w3-w5-w7)*f1
	o1 := p37 + p35 + (w1a+w3+w5a-w7a)*f3
	o2 := p15 + p35 + (w1a+w3-w5+w7b)*f5
	o3 := p37 + p17 + (w3+w5a-w1-w7)*f7
	return e0 + o0, e1 + o1, e2 + o2, e3 + o3, e3 - o3, e2 - o2, e1 - o1, e0 - o0
}

// columnBias rounds the first pass, and lifts 16-bit results to 0..65535, so that
// the low value of a pair borrows nothing from the high one.
const columnBias = (1<<10 + 32768<<11) * both

// regroup finishes two columns of two rows, and pairs them by column instead.
func regroup(upper, lower pair) (left, right pair) {
	const low, high = 0xFFFF, 0xFFFF << 32
	return upper>>11&low | lower<<21&high - 32768*both, upper>>43 | lower>>11&high - 32768*both
}

// clipPair limits both results of the second pass to 0..255, with 18 fraction bits.
func clipPair(p pair) pair {
	low := pair(int32(p))
	return min(max(low, 0), 255<<18) | min(max((p-low)>>32, 0), 255<<18)<<32
}

// inversePaired reports false, and writes nothing, if the first pass would saturate.
func inversePaired(dst []byte, stride int, b *Block) bool {
	var t [4][8]pair // t[y][u] has column u of rows 2y and 2y+1
	var seen pair
	for u := 0; u < 7; u += 2 {
		f := func(v int) pair { return pair(b[8*v+u]) + pair(b[8*v+u+1])<<32 }
		f0, f1, f2, f3, f4, f5, f6, f7 := f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
		if f1|f2|f3|f4|f5|f6|f7 == 0 {
			flat := w4*f0 + columnBias
			seen |= flat
			left, right := regroup(flat, flat)
			t[0][u], t[1][u], t[2][u], t[3][u] = left, left, left, left
			t[0][u+1], t[1][u+1], t[2][u+1], t[3][u+1] = right, right, right, right
			continue
		}
		s0, s1, s2, s3, s4, s5, s6, s7 := inversePass(f0, f1, f2, f3, f4, f5, f6, f7, columnBias)
		seen |= s0 | s1 | s2 | s3 | s4 | s5 | s6 | s7
		t[0][u], t[0][u+1] = regroup(s0, s1)
		t[1][u], t[1][u+1] = regroup(s2, s3)
		t[2][u], t[2][u+1] = regroup(s4, s5)
		t[3][u], t[3][u+1] = regroup(s6, s7)
	}
	if seen&^((1<<27-1)*both) != 0 {
		return false
	}
	for y := range t {
		f := &t[y]
		s0, s1, s2, s3, s4, s5, s6, s7 := inversePass(f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], (128<<18+1<<17)*both)
		if (s0|s1|s2|s3|s4|s5|s6|s7)&^((1<<26-1)*both) != 0 {
			s0, s1, s2, s3 = clipPair(s0), clipPair(s1), clipPair(s2), clipPair(s3)
			s4, s5, s6, s7 = clipPair(s4), clipPair(s5), clipPair(s6), clipPair(s7)
		}
		const sample = 255 << 18 * both
		left := uint64(s0&sample>>18 | s1&sample>>10 | s2&sample>>2 | s3&sample<<6)
		right := uint64(s4&sample>>18 | s5&sample>>10 | s6&sample>>2 | s7&sample<<6)
		binary.LittleEndian.PutUint64((*[8]byte)(dst[2*y*stride:])[:], left&0xFFFFFFFF|right<<32)
		binary.LittleEndian.PutUint64((*[8]byte)(dst[(2*y+1)*stride:])[:], left>>32|right&^0xFFFFFFFF)
	}
	return true
}
