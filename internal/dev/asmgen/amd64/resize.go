package main

import "fmt"

// sliceHeader is the size of a slice, whose first word points to its elements.
const sliceHeader = 24

// roundingShift returns half of 1<<shift in each 32-bit lane, and a function that
// shifts such lanes right. The shift is the kernel's argument of that name.
func roundingShift() (half vec, shiftRight func(vec) vec) {
	count := vector()
	asm.VMOVQ(param("shift"), count.AsX())
	asm.VPBROADCASTD(count.AsX(), count)
	half = shr32(apply(asm.VPSLLVD, load(dwordsOf(1)), count), 1)
	return half, func(v vec) vec { return apply(asm.VPSRAVD, v, count) }
}

// resizeDown sums two vectors of each row at a time.
func resizeDown() {
	function(kernelName("sumDownKernel"), "func(dst, rows, weights *byte, taps, n, shift int)")
	dst, rows, weights, taps := param("dst"), param("rows"), param("weights"), param("taps")
	half, shiftRight := roundingShift()
	zeros := zero()
	sweep(param("n"), 2*vectorBytes, func(i gpr) {
		var sums [8]vec
		for j := range sums {
			sums[j] = load(half)
		}
		k, row, upper, lower, pair := asm.GP64(), asm.GP64(), asm.GP64(), asm.GP64(), vector()
		asm.XORL(k.As32(), k.As32())
		asm.MOVQ(rows, row)
		asm.Label("pair")
		asm.MOVQ(at(row, 0), upper)
		asm.MOVQ(at(row, sliceHeader), lower)
		asm.VPBROADCASTD(indexed(weights, k, 2, 0), pair)
		asm.Comment("Each 32-bit lane gets a column's samples from the two rows, as words.")
		for j := 0; j < len(sums); j += 4 {
			a, b := load(indexed(upper, i, 1, vectorBytes*j/4)), load(indexed(lower, i, 1, vectorBytes*j/4))
			for eight, zipped := range []vec{apply(asm.VPUNPCKLBW, a, b), apply(asm.VPUNPCKHBW, a, b)} {
				for four, widen := range []func(...op){asm.VPUNPCKLBW, asm.VPUNPCKHBW} {
					total := sums[j+2*eight+four]
					if wide() {
						asm.VPDPWSSD(apply(widen, zipped, zeros), pair, total)
					} else {
						asm.VPADDD(apply(asm.VPMADDWD, apply(widen, zipped, zeros), pair), total, total)
					}
				}
			}
		}
		asm.ADDQ(imm(2*sliceHeader), row)
		asm.ADDQ(imm(2), k)
		asm.CMPQ(k, taps)
		asm.JLT(label("pair"))
		asm.Comment("Packing gives the first 8 of every 16 columns, and then the other 8.")
		words := func(j int) vec { return packWords(shiftRight(sums[j]), shiftRight(sums[j+1])) }
		for j := 0; j < len(sums); j += 4 {
			low, high := zipLanes(words(j), words(j+2))
			store(low, indexed(dst, i, 2, vectorBytes*j/2))
			store(high, indexed(dst, i, 2, vectorBytes*(j/2+1)))
		}
	})
	ret()
}

// resizeAcross writes kernels that make groups of 8 outputs. Those for one and
// two chunks of 8 taps are unrolled; the last takes any number.
func resizeAcross() {
	for _, unrolled := range []int{1, 2, 0} {
		if unrolled > 0 {
			function(fmt.Sprintf("sumAcross%dKernel", 8*unrolled), "func(dst, columns, firsts, weights *byte, groups, shift int)")
		} else {
			function("sumAcrossKernel", "func(dst, columns, firsts, weights *byte, groups, shift, chunks int)")
		}
		dst, columns, firsts, weights, groups := param("dst"), param("columns"), param("firsts"), param("weights"), param("groups")
		half, shiftRight := roundingShift()
		asm.Label("group")
		asm.Comment("The low lanes work on outputs 0 to 3, and the high lanes on 4 to 7.")
		var sums [4]vec
		if unrolled > 0 {
			sums = unrolledChunks(columns, firsts, weights, unrolled)
		} else {
			sums = loopedChunks(columns, firsts, weights)
		}
		total := plain(asm.VPHADDD, plain(asm.VPHADDD, sums[0], sums[1]), plain(asm.VPHADDD, sums[2], sums[3]))
		total = shiftRight(add32(total, half))
		out := asm.XMM()
		asm.VEXTRACTI128(selector(1), total, out)
		asm.VPACKSSDW(out, total.AsX(), out)
		asm.VPACKUSWB(out, out, out)
		asm.VMOVQ(out, at(dst, 0))
		asm.ADDQ(imm(8), dst)
		asm.ADDQ(imm(32), firsts)
		asm.DECQ(groups)
		asm.JNZ(label("group"))
		ret()
	}
}

// pairProducts multiplies one or two chunks for outputs j and j+4, and adds them up.
func pairProducts(columns, firsts gpr, j int, weights mem, chunks int) vec {
	low, high := asm.GP64(), asm.GP64()
	asm.MOVL(at(firsts, 4*j), low.As32())
	asm.MOVL(at(firsts, 4*j+16), high.As32())
	if chunks == 1 {
		return apply(asm.VPMADDWD, loadLanes(indexed(columns, low, 2, 0), indexed(columns, high, 2, 0)), weights)
	}
	first, second := joinLanes(load(indexed(columns, low, 2, 0)), load(indexed(columns, high, 2, 0)))
	return add32(apply(asm.VPMADDWD, first, weights), apply(asm.VPMADDWD, second, weights.Offset(32)))
}

func unrolledChunks(columns, firsts, weights gpr, chunks int) (sums [4]vec) {
	for j := range sums {
		sums[j] = pairProducts(columns, firsts, j, at(weights, 32*chunks*j), chunks)
	}
	asm.ADDQ(imm(4*32*chunks), weights)
	return sums
}

func loopedChunks(columns, firsts, weights gpr) (sums [4]vec) {
	for j := range sums {
		sums[j] = zero()
	}
	left, chunk, stride, stride3 := param("chunks"), asm.GP64(), asm.GP64(), asm.GP64()
	asm.MOVQ(columns, chunk)
	asm.MOVQ(left, stride)
	asm.SHLQ(imm(5), stride) // from one pair's weights to the next pair's
	asm.LEAQ(indexed(stride, stride, 2, 0), stride3)
	asm.Label("chunk")
	for j, w := range []mem{at(weights, 0), indexed(weights, stride, 1, 0), indexed(weights, stride, 2, 0), indexed(weights, stride3, 1, 0)} {
		asm.VPADDD(pairProducts(chunk, firsts, j, w, 1), sums[j], sums[j])
	}
	asm.ADDQ(imm(16), chunk)
	asm.ADDQ(imm(32), weights)
	asm.DECQ(left)
	asm.JNZ(label("chunk"))
	asm.ADDQ(stride3, weights)
	return sums
}

// splitChannels turns 16 pixels at a time into 16 samples of each of four rows.
func splitChannels() {
	function("splitKernel", "func(c0, c1, c2, c3, pixels *byte, n int)")
	rows, pixels := []gpr{param("c0"), param("c1"), param("c2"), param("c3")}, param("pixels")
	sweep(param("n"), 16, func(i gpr) {
		var eights [2]vec // the quarters of each hold channels 0, 2, 1 and 3
		for j := range eights {
			fours := shuffle(load(indexed(pixels, i, 4, 32*j)), bytesOf(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15))
			eights[j] = permuteDwords(fours, 0, 4, 2, 6, 1, 5, 3, 7)
		}
		storeLanes(apply(asm.VPUNPCKLQDQ, eights[0], eights[1]), indexed(rows[0], i, 1, 0), indexed(rows[1], i, 1, 0))
		storeLanes(apply(asm.VPUNPCKHQDQ, eights[0], eights[1]), indexed(rows[2], i, 1, 0), indexed(rows[3], i, 1, 0))
	})
	ret()
}
