package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// An inverter writes the inverse DCT for blocks that shrink to size x size
// samples, and have no frequency beyond the first band both ways.
type inverter struct{ size, band int }

func (k inverter) weight(x, u int) int { return weights.Basis(k.size, x, u) }

// columns transforms four columns, given as zipped rows (0, 2), (1, 3), (4, 6)
// and (5, 7). Result y holds row y in its low words, and the mirror row above them.
func (k inverter) columns(pairs []vec) (rows []vec) {
	round := dwordsOf(1 << 10)
	for y := range k.size / 2 {
		var terms [2][]vec
		for i, pair := range pairs {
			u := i%2 + i/2*4
			terms[i%2] = append(terms[i%2], dot(pair, k.weight(y, u), k.weight(y, u+2)))
		}
		even, odd := add32(sum(add32, terms[0]...), round), sum(add32, terms[1]...)
		rows = append(rows, packWords(sar32(add32(even, odd), 11), sar32(sub32(even, odd), 11)))
	}
	return rows
}

// row transforms the row in the low or the high words of the column results.
// It gives samples 0 1 2 3 7 6 5 4.
func (k inverter) row(halves []vec, high int) vec {
	var terms [2][]vec
	for h, v := range halves {
		for parity := range 2 {
			var w []int
			for x := range 4 {
				w = append(w, k.weight(x, 4*h+parity), k.weight(x, 4*h+parity+2))
			}
			first := 8*high + 2*parity
			terms[parity] = append(terms[parity], dot(shuffle(v, bytesOf(first, first+1, first+4, first+5)), w...))
		}
	}
	even, odd := add32(sum(add32, terms[0]...), dwordsOf(128<<18+1<<17)), sum(add32, terms[1]...)
	return packWords(sar32(add32(even, odd), 18), sar32(sub32(even, odd), 18))
}

// blocks transforms the two blocks at src.
func (k inverter) blocks(src gpr, out [8]mem) {
	var results [][]vec
	for h := range k.band / 4 {
		var pairs []vec
		for _, v := range []int{0, 1, 4, 5}[:k.band/2] {
			a, b := loadLanes(at(src, 16*v), at(src, 128+16*v)), loadLanes(at(src, 16*v+32), at(src, 128+16*v+32))
			pairs = append(pairs, apply([]func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD}[h], a, b))
		}
		results = append(results, k.columns(pairs))
	}
	var order []int
	for x := range 2 * k.size {
		order = append(order, x/k.size*8+x%k.size)
		if x%k.size >= k.size/2 {
			order[x] = x/k.size*8 + 4 + k.size - 1 - x%k.size
		}
	}
	for y := range k.size / 2 {
		var halves []vec
		for _, r := range results {
			halves = append(halves, r[y])
		}
		both := shuffle(unzipQuads(packBytes(k.row(halves, 0), k.row(halves, 1))), bytesOf(order...))
		if k.size == 8 {
			storeLanes(both, out[y], out[7-y])
			continue
		}
		store, mirror := map[int]func(a, b op){4: asm.VMOVQ, 2: asm.VMOVD}[k.size], asm.XMM()
		asm.VEXTRACTI128(selector(1), both, mirror)
		store(both.AsX(), out[y])
		store(mirror, out[k.size-1-y])
	}
}

func inverse() {
	for _, size := range []int{8, 4, 2} {
		function(fmt.Sprintf("inverse%dKernel", size), "func(dst *byte, stride int, src *byte, n int)")
		dst, stride, src := param("dst"), param("stride"), param("src")
		sweep(param("n"), 2, func(i gpr) {
			blocks, out := element(src, i, 128), rowAddresses(element(dst, i, size), stride)
			asm.Comment("Smooth blocks have only 4x4 frequencies, and take under half the work.")
			var low, high []vec
			for _, offset := range []int{0, 32, 128, 160} {
				low, high = append(low, load(at(blocks, offset))), append(high, load(at(blocks, offset+64)))
			}
			outside := or(and(sum(or, low...), dwordsOf(0, 0, -1, -1)), sum(or, high...))
			asm.VPTEST(outside, outside)
			asm.JNZ(label("full"))
			inverter{size, 4}.blocks(blocks, out)
			asm.JMP(label("done"))
			asm.Label("full")
			inverter{size, 8}.blocks(blocks, out)
			asm.Label("done")
		})
		ret()
	}
}
