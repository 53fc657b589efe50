package main

import (
	"fmt"
	"slices"
)

// With AVX-512 a fuser takes four blocks. Each begins in two whole registers, where one instruction can reorder it.

// columnTermsWide gives a lane to each term of a block, and then to each block of a term.
func (k *fuser) columnTermsWide(columns [4]int, rowPairs [][2]int) (terms []term) {
	order := wordsOf(sequence(32, func(i int) int {
		secondSource := i / 8 / len(rowPairs) * 32
		return secondSource + slices.Index(zigzagOrder, 8*rowPairs[i/8%len(rowPairs)][i%2]+columns[i/2%4])
	})...)
	var values []vec
	if k.band == 8 {
		for _, block := range k.halves {
			values = append(values, permuteTwo(asm.VPERMI2W, block[0], block[1], order))
		}
		values = transposeLanes(values)
	} else { // the first halves hold everything, so two blocks go at once
		a, b := permuteTwo(asm.VPERMI2W, k.halves[0][0], k.halves[1][0], order), permuteTwo(asm.VPERMI2W, k.halves[2][0], k.halves[3][0], order)
		values = []vec{pickLanes(a, b, 0x88), pickLanes(a, b, 0xDD)}
	}
	for i, rows := range rowPairs {
		if k.counts(rows[0]) || k.counts(rows[1]) {
			terms = append(terms, term{rows, values[i]})
		}
	}
	return terms
}

// storeRowsWide writes up to four rows, from what pass gives.
func (k *fuser) storeRowsWide(packed []vec, out []mem) {
	// order gives each row a part of the vector, from row first on.
	order := func(first, rows int) mem {
		return bytesOf(sequence(64, func(i int) int {
			x := i % k.size
			return 64*(x/4) + 16*(i/k.size%4) + 4*(x%4) + first + i/(64/rows)
		})...)
	}
	left := packBytes(packed[0], packed[min(1, len(packed)-1)])
	switch k.size {
	case 8:
		right := packBytes(packed[2], packed[3])
		for y := 0; y < 4; y += 2 {
			storeHalves(permuteTwo(asm.VPERMI2B, left, right, order(y, 2)), out[y], out[y+1])
		}
	case 4:
		storeLanes(permuteBytes(left, order(0, 4)), out[:4]...)
	case 2:
		both := permuteBytes(left, order(0, 8))
		asm.VMOVQ(both.AsX(), out[0])
		asm.VMOVHPS(both.AsX(), out[1])
	}
}

// flatWide is flat for four blocks.
func (k *fuser) flatWide(out [8]mem) {
	h := k.halves
	v := pickLanes(pickLanes(h[0][0], h[1][0], 0), pickLanes(h[2][0], h[3][0], 0), 0x88)
	v = apply(asm.VPSRAW, apply(asm.VPADDSW, v, wordsOf(128<<3+4)), imm(3))
	row := permuteBytes(packBytes(v, v), bytesOf(sequence(4*k.size, func(i int) int { return i / k.size * 16 })...))
	for _, m := range out[:k.size] {
		switch k.size {
		case 8:
			asm.VMOVDQU64(row.AsY(), m)
		case 4:
			asm.VMOVDQU64(row.AsX(), m)
		case 2:
			asm.VMOVQ(row.AsX(), m)
		}
	}
}

// outside returns a mask of those among a block's first 32 places that lie beyond the first band x band.
func outside(band int) mem {
	return wordsOf(sequence(32, func(place int) int { return -min(max(zigzagOrder[place]/8, zigzagOrder[place]%8)/band, 1) })...)
}

// fusedInverseWide writes kernels for an even number of pairs.
func fusedInverseWide() {
	for _, size := range []int{8, 4, 2} {
		a := beginInverse(fmt.Sprintf("inverse%dKernel512", size))
		blocks := []mem{at(a.first, 0), at(a.second, 0), indexed(a.first, a.stepBytes, 1, 0), indexed(a.second, a.stepBytes, 1, 0)}
		var steps [2]vec
		for h := range steps {
			steps[h] = loadLanes(at(a.steps, 128*h), at(a.steps, 128*h+32), at(a.steps, 128*h+64), at(a.steps, 128*h+96))
		}
		dcOffset, none := and(broadcastWord("dcOffset"), wordsOf(append([]int{-1}, make([]int, 31)...)...)), zero()
		hold(columnRounding(), rowRounding())

		asm.Label("pairs")
		out, k := rowAddresses(a.dst, a.stride), fuser{size: size}
		var all [2][]vec
		for i, block := range blocks {
			for h := range all {
				k.halves[i][h] = load(block.Offset(64 * h))
				all[h] = append(all[h], k.halves[i][h])
			}
		}
		// class clears and dequantizes the halves that may hold something.
		class := func(band, halves int) *fuser {
			c := fuser{size: size, band: band}
			for i, block := range blocks {
				for h := range halves {
					store(none, block.Offset(64*h))
					v := k.halves[i][h]
					if h == 0 {
						v = add16(v, dcOffset)
					}
					c.halves[i][h] = apply(asm.VPMULLW, v, steps[h])
				}
			}
			return &c
		}
		low := sum(or, all[0]...)
		jumpIfAny(or(and(low, outside(4)), sum(or, all[1]...)), "full")
		jumpIfAny(and(low, outside(1)), "smooth")
		class(1, 1).flatWide(out)
		asm.JMP(label("done"))
		asm.Label("smooth")
		class(4, 1).transform(out, mem{})
		asm.JMP(label("done"))
		asm.Label("full")
		class(8, 2).transform(out, mem{})

		asm.Label("done")
		for range 2 {
			a.markClean()
		}
		asm.LEAQ(indexed(a.first, a.stepBytes, 2, 0), a.first)
		asm.LEAQ(indexed(a.second, a.stepBytes, 2, 0), a.second)
		asm.ADDQ(imm(4*size), a.dst)
		asm.SUBQ(imm(2), a.pairs)
		asm.JNZ(label("pairs"))
		ret()
	}
}
