package main

// resizeAcrossWoven writes a kernel that makes a batch of 16 outputs from 64 columns, two taps at a step.
func resizeAcrossWoven() {
	function("sumWovenKernel512", "func(dst, columns, firsts, weights *byte, batches, shift, steps int)")
	dst, columns, firsts, weights := param("dst"), param("columns"), param("firsts"), param("weights")
	batches, steps := param("batches"), param("steps")
	half, shiftRight := roundingShift()
	zeros, twos, twice, second := zero(), load(wordsOf(2)), load(dwordsOf(0x10001)), load(wordsOf(0, 1))

	asm.Label("batch")
	first, left, places := asm.GP64(), asm.GP64(), load(at(firsts, 0))
	asm.MOVL(at(firsts, 0), first.As32())
	low, high := load(indexed(columns, first, 2, 0)), load(indexed(columns, first, 2, 64))
	asm.Comment("Each lane names two neighbouring columns. Those that wrap round have no weight.")
	asm.VPSUBD_BCST(at(firsts, 0), places, places)
	places, total := add16(apply(asm.VPMULLD, places, twice), second), load(half)
	asm.MOVQ(steps, left)
	asm.Label("step")
	taps := load(places)
	asm.VPERMI2W(high, low, taps)
	asm.VPDPWSSD(at(weights, 0), taps, total)
	asm.VPADDW(twos, places, places)
	asm.ADDQ(imm(64), weights)
	asm.DECQ(left)
	asm.JNZ(label("step"))
	asm.VPMOVUSDB(apply(asm.VPMAXSD, shiftRight(total), zeros), at(dst, 0))
	asm.ADDQ(imm(16), dst)
	asm.ADDQ(imm(64), firsts)
	asm.DECQ(batches)
	asm.JNZ(label("batch"))
	ret()
}

// resizeAcrossWide writes a kernel for batches that need more columns, with three chunks of taps.
func resizeAcrossWide() {
	const pairBytes = 3 * 32 // the weights of two outputs
	function("sumAcross24Kernel512", "func(dst, columns, firsts, weights *byte, batches, shift int)")
	dst, columns, firsts, weights, batches := param("dst"), param("columns"), param("firsts"), param("weights"), param("batches")
	half, shiftRight := roundingShift()
	order, zeros := sequence(16, func(i int) int { return 4*(i%2*2+i/4%2) + i/8*2 + i/2%2 }), zero()
	hold(dwordsOf(order...))
	asm.Label("batch")
	var sums [4]vec
	for j := range sums {
		sums[j] = quadProducts(columns, at(firsts, 32*(j/2)+8*(j%2)), at(weights, 2*pairBytes*j), pairBytes)
	}
	asm.Comment("Each lane's four sums are added up, and the outputs put in order.")
	fold := func(low, high func(...op), a, b vec) vec { return add32(apply(low, a, b), apply(high, a, b)) }
	total := fold(asm.VPUNPCKLQDQ, asm.VPUNPCKHQDQ,
		fold(asm.VPUNPCKLDQ, asm.VPUNPCKHDQ, sums[0], sums[1]), fold(asm.VPUNPCKLDQ, asm.VPUNPCKHDQ, sums[2], sums[3]))
	total = apply(asm.VPMAXSD, shiftRight(add32(total, half)), zeros)
	asm.VPMOVUSDB(permuteDwords(total, order...), at(dst, 0))
	asm.ADDQ(imm(16), dst)
	asm.ADDQ(imm(64), firsts)
	asm.ADDQ(imm(8*pairBytes), weights)
	asm.DECQ(batches)
	asm.JNZ(label("batch"))
	ret()
}

// quadProducts gives a lane each to outputs 0, 4, 1 and 5, counted from firsts.
func quadProducts(columns gpr, firsts, weights mem, pairBytes int) vec {
	var starts [4]mem
	for lane, output := range []int{0, 4, 1, 5} {
		first := asm.GP64()
		asm.MOVL(firsts.Offset(4*output), first.As32())
		starts[lane] = indexed(columns, first, 2, 0)
	}
	var pairs [2]vec
	for p := range pairs {
		taps := loadHalves(starts[2*p], starts[2*p+1])
		pairs[p] = apply(asm.VPMADDWD, pickLanes(taps, taps, 0xD8), weights.Offset(pairBytes*p))
	}
	total := add32(pickLanes(pairs[0], pairs[1], 0x44), pickLanes(pairs[0], pairs[1], 0xEE))
	for lane := range starts {
		starts[lane] = starts[lane].Offset(32)
	}
	asm.VPDPWSSD(loadLanes(starts[:]...), loadHalves(weights.Offset(64), weights.Offset(pairBytes+64)), total)
	return total
}
