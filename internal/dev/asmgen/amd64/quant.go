package main

// eachBlock runs body on the four vectors of each of n >= 1 blocks.
func eachBlock(body func(v vec, quarter int) vec) {
	dst, src, n := param("dst"), param("src"), param("n")
	asm.Label("next")
	for q := range 4 {
		asm.VMOVDQU(body(load(at(src, 32*q)), q), at(dst, 32*q))
	}
	asm.ADDQ(imm(128), src)
	asm.ADDQ(imm(128), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}

// loadBlock returns 64 words in four registers.
func loadBlock(m mem) (quarters [4]vec) {
	for q := range quarters {
		quarters[q] = load(m.Offset(32 * q))
	}
	return quarters
}

func quantize() {
	function("quantizeKernel", "func(dst, src *byte, n int, q *byte)")
	table := param("q")
	half, reciprocal, scale := loadBlock(at(table, 0)), loadBlock(at(table, 128)), loadBlock(at(table, 256))
	eachBlock(func(v vec, q int) vec {
		magnitude := add16(unary(asm.VPABSW, v), half[q])
		magnitude = apply(asm.VPMULHUW, apply(asm.VPMULHUW, magnitude, reciprocal[q]), scale[q])
		return plain(asm.VPSIGNW, magnitude, v)
	})
}

func dequantize() {
	function("dequantizeKernel", "func(dst, src *byte, n int, t *byte)")
	steps := loadBlock(at(param("t"), 0))
	eachBlock(func(v vec, q int) vec { return apply(asm.VPMULLW, v, steps[q]) })
}
