package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// An inverter writes the inverse DCT for blocks that shrink to size x size
// samples, and have no frequency beyond the first band both ways.
type inverter struct{ size, band int }

func (k inverter) weight(x, u int) int { return weights.Basis(k.size, x, u) }

func columnRounding() mem { return dwordsOf(1 << 10) }
func rowRounding() mem    { return dwordsOf(128<<18 + 1<<17) }

// evenAndOdd sums the even and the odd part from pairs of frequencies (u, u+2), for u = 0, 1, 4 and 5.
func evenAndOdd(rounding mem, pairs []vec, weightsOf func(u int) []int) (even, odd vec) {
	even, odd = addDot(rounding, pairs[0], weightsOf(0)...), dot(pairs[1], weightsOf(1)...)
	if len(pairs) > 2 {
		even, odd = addDot(even, pairs[2], weightsOf(4)...), addDot(odd, pairs[3], weightsOf(5)...)
	}
	return even, odd
}

// columns transforms four columns, given as zipped rows (0, 2), (1, 3), (4, 6)
// and (5, 7). Result y holds row y in its low words, and the mirror row above them.
func (k inverter) columns(pairs []vec) (rows []vec) {
	for y := range k.size / 2 {
		even, odd := evenAndOdd(columnRounding(), pairs, func(u int) []int { return []int{k.weight(y, u), k.weight(y, u+2)} })
		rows = append(rows, packWords(sar32(add32(even, odd), 11), sar32(sub32(even, odd), 11)))
	}
	return rows
}

// rowWeights returns the weights of frequencies u and u+2 in samples 0 to 3.
func (k inverter) rowWeights(u int) []int {
	return sequence(8, func(i int) int { return k.weight(i/2, u+i%2*2) })
}

// everyOther repeats words i and i+2 across each lane.
func everyOther(i int) mem { return bytesOf(2*i, 2*i+1, 2*i+4, 2*i+5) }

// row transforms the row in the low or the high words of the column results.
// It gives samples 0 1 2 3 7 6 5 4.
func (k inverter) row(halves []vec, high int) vec {
	var pairs []vec
	for _, v := range halves {
		pairs = append(pairs, shuffle(v, everyOther(4*high)), shuffle(v, everyOther(4*high+1)))
	}
	even, odd := evenAndOdd(rowRounding(), pairs, k.rowWeights)
	return packWords(sar32(add32(even, odd), 18), sar32(sub32(even, odd), 18))
}

// zipOrder takes four columns from four rows of two blocks. Its lanes are rows
// (0, 2) of each block, and then rows (1, 3).
func zipOrder(h int) mem {
	return wordsOf(sequence(32, func(i int) int { return 32*(i/8%2) + 8*(i/16+i%2*2) + 4*h + i/2%4 })...)
}

// zippedRows loads the left or the right four columns of each block for columns.
func (k inverter) zippedRows(src gpr, h int) (pairs []vec) {
	for v := 0; v < k.band; v += 4 {
		if wide() {
			a := permuteTwo(asm.VPERMI2W, load(at(src, 16*v)), at(src, 128+16*v), zipOrder(h))
			b := permuteTwo(asm.VPERMI2W, load(at(src, 256+16*v)), at(src, 384+16*v), zipOrder(h))
			pairs = append(pairs, pickLanes(a, b, 0x44), pickLanes(a, b, 0xEE))
			continue
		}
		row := func(v int) vec { return loadLanes(at(src, 16*v), at(src, 128+16*v)) }
		zip := []func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD}[h]
		pairs = append(pairs, apply(zip, row(v), row(v+2)), apply(zip, row(v+1), row(v+3)))
	}
	return pairs
}

// sampleOrder puts a row of samples into the low half of a vector, and its mirror row into the high half.
func (k inverter) sampleOrder() mem {
	place := func(x int) int { // among 0 1 2 3 7 6 5 4
		if x%k.size < k.size/2 {
			return x % k.size
		}
		return 4 + k.size - 1 - x%k.size
	}
	if wide() {
		return bytesOf(sequence(64, func(i int) int { return 16*(i/k.size%4) + 8*(i/32) + place(i) })...)
	}
	return bytesOf(sequence(2*k.size, func(i int) int { return 8*(i/k.size) + place(i) })...)
}

// storeRows writes a row and its mirror row, which share each lane of packed.
func (k inverter) storeRows(packed vec, row, mirror mem) {
	var both vec
	if wide() {
		both = permuteBytes(packed, k.sampleOrder())
	} else {
		both = shuffle(unzipQuads(packed), k.sampleOrder())
	}
	if k.size == 8 {
		storeHalves(both, row, mirror)
		return
	}
	high := asm.XMM()
	if wide() {
		asm.VEXTRACTI32X4(selector(2), both, high)
	} else {
		asm.VEXTRACTI128(selector(1), both, high)
	}
	move := map[int]func(a, b op){16: store, 8: asm.VMOVQ, 4: asm.VMOVD}[k.size*lanes()]
	move(both.AsX(), row)
	move(high, mirror)
}

// blocks transforms the blocks at src, one in each lane.
func (k inverter) blocks(src gpr, out [8]mem) {
	var results [][]vec
	for h := range k.band / 4 {
		results = append(results, k.columns(k.zippedRows(src, h)))
	}
	for y := range k.size / 2 {
		var halves []vec
		for _, r := range results {
			halves = append(halves, r[y])
		}
		k.storeRows(packBytes(k.row(halves, 0), k.row(halves, 1)), out[y], out[k.size-1-y])
	}
}

// highFrequencies returns zeros if the blocks at src have only the first 4x4 frequencies.
func highFrequencies(src gpr) vec {
	var upper, lower []vec
	for block := range lanes() {
		for offset := 128 * block; offset < 128*block+64; offset += vectorBytes {
			upper, lower = append(upper, load(at(src, offset))), append(lower, load(at(src, offset+64)))
		}
	}
	return or(and(sum(or, upper...), dwordsOf(0, 0, -1, -1)), sum(or, lower...))
}

func inverse() {
	for _, size := range []int{8, 4, 2} {
		function(kernelName(fmt.Sprintf("inverse%dKernel", size)), "func(dst *byte, stride int, src *byte, n int)")
		dst, stride, src := param("dst"), param("stride"), param("src")
		smooth, full := inverter{size, 4}, inverter{size, 8}
		if wide() {
			hold(columnRounding(), rowRounding(), zipOrder(0), zipOrder(1), full.sampleOrder())
			for _, u := range []int{0, 1, 4, 5} {
				hold(everyOther(u), wordsOf(full.rowWeights(u)...))
			}
		}
		sweep(param("n"), lanes(), func(i gpr) {
			blocks, out := element(src, i, 128), rowAddresses(element(dst, i, size), stride)
			asm.Comment("Smooth blocks have only 4x4 frequencies, and take under half the work.")
			jumpIfAny(highFrequencies(blocks), "full")
			smooth.blocks(blocks, out)
			asm.JMP(label("done"))
			asm.Label("full")
			full.blocks(blocks, out)
			asm.Label("done")
		})
		ret()
	}
}
