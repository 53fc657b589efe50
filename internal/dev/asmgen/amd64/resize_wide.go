package main

import "fmt"

// resizeAcrossWide writes kernels that make two groups of 8 outputs at a time, for one to three chunks of taps.
func resizeAcrossWide() {
	for chunks := 1; chunks <= 3; chunks++ {
		function(fmt.Sprintf("sumAcross%dKernel512", 8*chunks), "func(dst, columns, firsts, weights *byte, groups, shift int)")
		dst, columns, firsts, weights, groups := param("dst"), param("columns"), param("firsts"), param("weights"), param("groups")
		half, shiftRight := roundingShift()
		order, zeros := sequence(16, func(i int) int { return 4*(i%2*2+i/4%2) + i/8*2 + i/2%2 }), zero()
		hold(dwordsOf(order...))
		asm.Label("groups")
		var sums [4]vec
		for j := range sums {
			sums[j] = quadProducts(columns, at(firsts, 32*(j/2)+8*(j%2)), at(weights, 64*chunks*j), chunks)
		}
		asm.Comment("Each lane's four sums are added up, and the outputs put in order.")
		fold := func(low, high func(...op), a, b vec) vec { return add32(apply(low, a, b), apply(high, a, b)) }
		total := fold(asm.VPUNPCKLQDQ, asm.VPUNPCKHQDQ,
			fold(asm.VPUNPCKLDQ, asm.VPUNPCKHDQ, sums[0], sums[1]), fold(asm.VPUNPCKLDQ, asm.VPUNPCKHDQ, sums[2], sums[3]))
		total = apply(asm.VPMAXSD, shiftRight(add32(total, half)), zeros)
		asm.VPMOVUSDB(permuteDwords(total, order...), at(dst, 0))
		asm.ADDQ(imm(16), dst)
		asm.ADDQ(imm(64), firsts)
		asm.ADDQ(imm(256*chunks), weights)
		asm.SUBQ(imm(2), groups)
		asm.JNZ(label("groups"))
		ret()
	}
}

// quadProducts gives a lane each to outputs 0, 4, 1 and 5, counted from firsts.
func quadProducts(columns gpr, firsts, weights mem, chunks int) vec {
	var starts [4]mem
	for lane, output := range []int{0, 4, 1, 5} {
		first := asm.GP64()
		asm.MOVL(firsts.Offset(4*output), first.As32())
		starts[lane] = indexed(columns, first, 2, 0)
	}
	if chunks == 1 {
		return apply(asm.VPMADDWD, loadLanes(starts[:]...), weights)
	}
	var pairs [2]vec
	for p := range pairs {
		taps := loadHalves(starts[2*p], starts[2*p+1])
		pairs[p] = apply(asm.VPMADDWD, pickLanes(taps, taps, 0xD8), weights.Offset(32*chunks*p))
	}
	total := add32(pickLanes(pairs[0], pairs[1], 0x44), pickLanes(pairs[0], pairs[1], 0xEE))
	if chunks == 3 {
		for lane := range starts {
			starts[lane] = starts[lane].Offset(32)
		}
		asm.VPDPWSSD(loadLanes(starts[:]...), loadHalves(weights.Offset(64), weights.Offset(160)), total)
	}
	return total
}
