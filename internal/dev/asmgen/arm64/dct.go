package main

import (
	"fmt"
	"math/bits"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// A block is eight registers of words. A pass works between the registers, so
// the block is transposed for the pass along its rows.
type block [8]vec

func (b block) transposed() block {
	for step, lane := 1, h16; step < 8; step, lane = 2*step, lane+1 {
		for i := range b {
			if i&step == 0 {
				b[i], b[i+step] = trn1.of(lane, b[i], b[i+step]), trn2.of(lane, b[i], b[i+step])
			}
		}
	}
	return b
}

// loadBasis puts into register x the weights of all frequencies in sample x.
func loadBasis(size int) {
	for x := range size / 2 {
		var row []int
		for frequency := range 8 {
			row = append(row, weights.Basis(size, x, frequency))
		}
		constantIn(vec(x), h16, row...)
	}
}

// forwardPass drops shift bits of the products. whole does that for the two
// frequencies whose weights are all 1 or -1.
func (b block) forwardPass(shift int, whole func(vec) vec) (out block) {
	var s, d [4]vec
	for x := range 4 {
		s[x], d[x] = add.of(h16, b[x], b[7-x]), sub.of(h16, b[x], b[7-x])
	}
	outer, inner := add.of(h16, s[0], s[3]), add.of(h16, s[1], s[2])
	out[0], out[4] = whole(add.of(h16, outer, inner)), whole(sub.of(h16, outer, inner))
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

func forward() {
	function("forwardKernel", "dst, src, stride, n", func() {
		dst, src, stride := param("dst"), param("src"), param("stride")
		centre, four, quarter := constant(b8, 128), constant(h16, 4), constant(h16, 1<<13)
		loadBasis(8)
		sweep(param("n"), 1, func(i gp) {
			var b block
			for y, p := 0, at(src, i, 3); y < 8; y++ {
				b[y] = usubl.of(b8, 0, loadHalf(p), centre)
				emitf("ADD %s, %s", stride, p)
			}
			b = b.transposed().forwardPass(11, func(v vec) vec { return mul.of(h16, v, four) })
			b = b.transposed().forwardPass(15, func(v vec) vec { return sqrdmulh.of(h16, v, quarter) })
			for v, p := 0, at(dst, i, 7); v < 8; v++ {
				store(b[v], 16, p, 16*v)
			}
		})
	})
}

// inversePass gives size samples; the other registers repeat the first.
func (b block) inversePass(size int, round vec, n narrowing, shift int) (out block) {
	for x := range size / 2 {
		var parts [2][2]vec // even and odd, by half
		for parity := range parts {
			var terms []term
			for frequency := parity; frequency < 8; frequency += 2 {
				terms = append(terms, term{value: b[frequency], weights: vec(x), lane: frequency})
			}
			parts[parity] = [2]vec{dotProduct(true, 0, terms...), dotProduct(true, 1, terms...)}
		}
		even := [2]vec{add.of(s32, parts[0][0], round), add.of(s32, parts[0][1], round)}
		out[x] = n.of(h16, shift, func(half int) vec { return add.of(s32, even[half], parts[1][half]) })
		out[size-1-x] = n.of(h16, shift, func(half int) vec { return sub.of(s32, even[half], parts[1][half]) })
	}
	for x := size; x < 8; x++ {
		out[x] = out[0]
	}
	return out
}

func inverse() {
	for _, size := range []int{8, 4, 2} {
		function(fmt.Sprintf("inverse%dKernel", size), "dst, stride, src, n", func() {
			dst, stride, src := param("dst"), param("stride"), param("src")
			first, second := constant(s32, 1<<10), constant(s32, 128<<18+1<<17)
			loadBasis(size)
			sweep(param("n"), 1, func(i gp) {
				var b block
				for v, p := 0, at(src, i, 7); v < 8; v++ {
					b[v] = load(p, 16*v)
				}
				b = b.inversePass(size, first, saturating, 11).transposed()
				b = b.inversePass(size, second, truncating, 16).transposed()
				for y, p := 0, at(dst, i, bits.Len(uint(size))-1); y < size; y++ {
					store(clipping.low(2, b[y]), size, p, 0)
					emitf("ADD %s, %s", stride, p)
				}
			})
		})
	}
}
