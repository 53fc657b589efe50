package main

// eachBlock runs body on the vectors of each of n >= 1 blocks.
func eachBlock(body func(v vec, part int) vec) {
	dst, src, n := param("dst"), param("src"), param("n")
	asm.Label("next")
	for q := range 128 / vectorBytes {
		store(body(load(at(src, vectorBytes*q)), q), at(dst, vectorBytes*q))
	}
	asm.ADDQ(imm(128), src)
	asm.ADDQ(imm(128), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}

// loadBlock returns 64 words in registers.
func loadBlock(m mem) (parts []vec) {
	for offset := 0; offset < 128; offset += vectorBytes {
		parts = append(parts, load(m.Offset(offset)))
	}
	return parts
}

// withSignOf negates the words of magnitude where v is negative.
func withSignOf(magnitude, v vec) vec {
	if !wide() {
		return plain(asm.VPSIGNW, magnitude, v)
	}
	negative := asm.K()
	asm.VPMOVW2M(v, negative)
	asm.VPSUBW(magnitude, zero(), negative, magnitude)
	return magnitude
}

func quantize() {
	function(kernelName("quantizeKernel"), "func(dst, src *byte, n int, q *byte)")
	table := param("q")
	half, reciprocal, scale := loadBlock(at(table, 0)), loadBlock(at(table, 128)), loadBlock(at(table, 256))
	eachBlock(func(v vec, q int) vec {
		magnitude := add16(unary(asm.VPABSW, v), half[q])
		magnitude = apply(asm.VPMULHUW, apply(asm.VPMULHUW, magnitude, reciprocal[q]), scale[q])
		return withSignOf(magnitude, v)
	})
}

func dequantize() {
	function(kernelName("dequantizeKernel"), "func(dst, src *byte, n int, t *byte)")
	steps := loadBlock(at(param("t"), 0))
	eachBlock(func(v vec, q int) vec { return apply(asm.VPMULLW, v, steps[q]) })
}
