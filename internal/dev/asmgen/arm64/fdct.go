package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// A block is eight registers. A pass works between the registers, so the block is transposed for the pass along its rows.
type block [8]vec

// transposed takes words, or the bytes of two blocks side by side.
func (b block) transposed(lane size) block {
	for step := 1; step < 8; step, lane = 2*step, lane+1 {
		for i := range b {
			if i&step == 0 {
				b[i], b[i+step] = trn1.of(lane, b[i], b[i+step]), trn2.of(lane, b[i], b[i+step])
			}
		}
	}
	return b
}

// forwardPass drops shift bits of the products. fold gives the sum and the difference of samples x
// and 7-x. whole scales the two frequencies whose weights are all 1 or -1.
func forwardPass(fold func(x int) (s, d vec), shift int, whole func(frequency int, v vec) vec) (out block) {
	var s, d [4]vec
	for x := range 4 {
		s[x], d[x] = fold(x)
	}
	outer, inner := add.of(h16, s[0], s[3]), add.of(h16, s[1], s[2])
	out[0], out[4] = whole(0, add.of(h16, outer, inner)), whole(4, sub.of(h16, outer, inner))
	folded := [2][]vec{{sub.of(h16, s[0], s[3]), sub.of(h16, s[1], s[2])}, d[:]}
	for _, frequency := range []int{2, 6, 1, 3, 5, 7} {
		var terms []term
		for x, v := range folded[frequency%2] {
			terms = append(terms, term{value: v, weights: vec(x), lane: frequency})
		}
		out[frequency] = rounding.of(h16, shift, func(half int) vec { return dotProduct(true, half, terms...) })
	}
	return out
}

// forward does two blocks at a time, whose samples are transposed together while they are bytes.
func forward() {
	function("forwardKernel", "dst, src, stride, n", func() {
		dst, src, stride := param("dst"), param("src"), param("stride")
		centre := constantIn(4, h16, 8*128)
		for x := range 4 {
			constantIn(vec(x), h16, sequence(8, func(u int) int { return weights.Basis(8, x, u) })...)
		}
		sweep(param("n"), 2, func(i gp) {
			var samples block
			for y, p := 0, at(src, i, 3); y < 8; y++ {
				samples[y] = fresh()
				emit(fmt.Sprintf("VLD1.P (%s)(%s), [V#.B16]", p, stride), samples[y])
			}
			samples = samples.transposed(b8)
			at(dst, i, 7)
			for half := range 2 {
				rows := forwardPass(func(x int) (s, d vec) {
					return uaddl.of(b8, half, samples[x], samples[7-x]), usubl.of(b8, half, samples[x], samples[7-x])
				}, 11, func(frequency int, v vec) vec {
					if frequency == 0 {
						v = sub.of(h16, v, centre)
					}
					return shl.of(h16, v, 2)
				}).transposed(h16)
				out := forwardPass(func(y int) (s, d vec) {
					return add.of(h16, rows[y], rows[7-y]), sub.of(h16, rows[y], rows[7-y])
				}, 15, func(_ int, v vec) vec { return srshr.of(h16, v, 2) })
				for v := 0; v < 8; v += 2 {
					storePair(out[v], out[v+1], pointer, 128*half+16*v)
				}
			}
		})
	})
}
