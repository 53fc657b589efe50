package main

// zigzagIndexes returns the indexes that zigzagWide needs.
func zigzagIndexes() [2]vec {
	table := zigzagTable()
	return [2]vec{unary(asm.VPMOVZXBW, at(table, 0)), unary(asm.VPMOVZXBW, at(table, 32))}
}

// zigzagWide returns the two halves of a block in zigzag order.
func zigzagWide(block gpr, order [2]vec) [2]vec {
	low, high := load(at(block, 0)), load(at(block, 64))
	return [2]vec{pick(asm.VPERMI2W, order[0], low, high), pick(asm.VPERMI2W, order[1], low, high)}
}

// pointTransform drops the low bits of each magnitude (T.81 A.4).
func pointTransform(halves [2]vec, shift, none vec) (values, magnitudes [2]vec) {
	for h, v := range halves {
		magnitudes[h] = apply(asm.VPSRLVW, unary(asm.VPABSW, v), shift)
		values[h] = load(magnitudes[h])
		asm.VPSUBW(values[h], none, compare(asm.VPCMPGTW, none, v), values[h])
	}
	return values, magnitudes
}

// bitPerWord returns the results of a comparison of all 64 words with b.
func bitPerWord(instruction func(...op), halves [2]vec, b op) gpr {
	return joinMasks(compare(instruction, halves[0], b), compare(instruction, halves[1], b))
}

func nonzeroWords(halves [2]vec) gpr {
	return joinMasks(compare(asm.VPTESTMW, halves[0], halves[0]), compare(asm.VPTESTMW, halves[1], halves[1]))
}

func zigzagBlocksWide() {
	function("zigzagKernel512", "func(dst, blocks *byte, n, shift int)")
	dst, block, n, order, none := param("dst"), param("blocks"), param("n"), zigzagIndexes(), zero()
	shift, one := unary(asm.VPBROADCASTW, param("shift").As32()), load(wordsOf(1))
	asm.Label("next")
	values, magnitudes := pointTransform(zigzagWide(block, order), shift, none)
	store(values[0], at(dst, 0))
	store(values[1], at(dst, 64))
	asm.MOVQ(nonzeroWords(magnitudes), at(dst, nonzeroOffset))
	asm.MOVQ(bitPerWord(asm.VPCMPEQW, magnitudes, one), at(dst, oneOffset))
	asm.MOVQ(bitPerWord(asm.VPCMPGTW, values, none), at(dst, positiveOffset))
	asm.ADDQ(imm(128), block)
	asm.ADDQ(imm(zigzagBlockSize), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}

func nonzeroWide() {
	function("nonzeroKernel512", "func(dst, blocks *byte, n int)")
	dst, block, n, order := param("dst"), param("blocks"), param("n"), zigzagIndexes()
	asm.Label("next")
	asm.MOVQ(nonzeroWords(zigzagWide(block, order)), at(dst, 0))
	asm.ADDQ(imm(128), block)
	asm.ADDQ(imm(8), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}
