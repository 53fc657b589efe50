package main

// The fixed point of package icc.
const (
	iccWeightBits = 13
	iccPieceBits  = 13
	iccLevelBits  = 6
	iccToe        = 128
	iccToeAsFloat = (127 + 7) << 23
)

// splineAt is icc's spline.at on 16 words.
func splineAt(spline gpr, x vec) vec {
	// Piece i is in the bytes 2i and 2i+1 of a row.
	piece := or(apply(asm.VPMULLW, shr16(x, iccPieceBits), wordsOf(0x0202)), wordsOf(0x0100))
	t := and(apply(asm.VPSLLW, x, imm(15-iccPieceBits)), wordsOf(0x7FFF))
	coefficient := func(k int) vec { return shuffle(loadTwice(at(spline, 16*k)), piece) }
	total := coefficient(3)
	for k := 2; k >= 0; k-- {
		total = add16(apply(asm.VPMULHRSW, total, t), coefficient(k))
	}
	return total
}

func iccSplineMatrix() { iccMatrix("splineKernel", iccDecode) }
func iccTableMatrix()  { iccMatrix("tableKernel", iccLookUp) }

// iccMatrix converts n bytes of RGBA, where n is a positive multiple of 64.
//
// A pixel's way through is long, and the CPU cannot look far enough ahead to
// overlap one round with the next. So each of three passes runs over a stretch
// of the row, with three vectors of words for 16 pixels on the stack between them.
func iccMatrix(name string, toLight func(words, in mem, curves gpr)) {
	function(name, "func(dst, src *byte, n int, decode, weights, encode *byte)")
	const stretch = 6 * 64 // bytes of the row; a NOSPLIT frame must be small
	dst, src, n := param("dst"), param("src"), param("n")
	decode, encode := param("decode"), param("encode")
	scratch := asm.GP64()
	asm.LEAQ(asm.AllocLocal(stretch/64*96+32).Offset(31), scratch)
	asm.ANDQ(imm(-32), scratch)
	weights := iccWeights(param("weights"))

	size := asm.GP64()
	eachRound := func(name string, body func(in, out, words mem)) {
		i, words := asm.GP64(), asm.GP64()
		asm.XORL(i.As32(), i.As32())
		asm.MOVQ(scratch, words)
		asm.Label(name)
		body(indexed(src, i, 1, 0), indexed(dst, i, 1, 0), at(words, 0))
		asm.ADDQ(imm(96), words)
		asm.ADDQ(imm(64), i)
		asm.CMPQ(i, size)
		asm.JLT(label(name))
	}
	asm.Label("stretch")
	asm.MOVQ(imm(stretch), size)
	asm.CMPQ(n, size)
	asm.CMOVQLT(n, size)
	eachRound("decode", func(in, _, words mem) { toLight(words, in, decode) })
	eachRound("mix", func(_, _, words mem) { iccMix(words, weights) })
	eachRound("encode", func(in, out, words mem) { iccEncode(out, in, words, encode) })
	asm.ADDQ(size, src)
	asm.ADDQ(size, dst)
	asm.SUBQ(size, n)
	asm.JGT(label("stretch"))
	ret()
}

// iccWeights returns, for each row of the matrix, the pairs of words (red, blue)
// and (green, 0).
func iccWeights(matrix gpr) (weights [3][2]vec) {
	for row := range weights {
		weight := func(column int) vec { return unary(asm.VPBROADCASTW, at(matrix, 6*row+2*column)) }
		weights[row] = [2]vec{apply(asm.VPUNPCKLWD, weight(0), weight(2)), shr32(weight(1), 16)}
	}
	return weights
}

// iccDecode stores linear light: red and blue of the first eight pixels, the
// same of the last eight, and the greens of both in turn.
func iccDecode(words, in mem, curve gpr) {
	first, last := load(in), load(in.Offset(32))
	greens := or(and(first, dwordsOf(0xFF00)), shl32(and(last, dwordsOf(0xFF00)), 16))
	for i, levels := range []vec{apply(asm.VPSLLW, first, imm(8)), apply(asm.VPSLLW, last, imm(8)), greens} {
		asm.VMOVDQU(splineAt(curve, levels), words.Offset(32*i))
	}
}

// iccLookUp is iccDecode for three tables of 256 words. Plain loads are quicker
// than gathers on AMD's CPUs.
func iccLookUp(words, in mem, tables gpr) {
	for pixel := range 16 {
		half, lane := pixel/8, 4*(pixel%8)
		for channel, place := range []int{32*half + lane, 64 + lane + 2*half, 32*half + lane + 2} {
			v := asm.GP64()
			asm.MOVBLZX(in.Offset(4*pixel+channel), v.As32())
			asm.MOVWLZX(indexed(tables, v, 2, 512*channel), v.As32())
			asm.MOVW(v.As16(), words.Offset(place))
		}
	}
}

// iccMix applies the matrix, and stores the octaveCode of red, green and blue.
func iccMix(words mem, weights [3][2]vec) {
	redBlue := [2]vec{load(words), load(words.Offset(32))}
	greens := load(words.Offset(64))
	green := [2]vec{greens, shr32(greens, 16)}
	for channel, w := range weights {
		var codes [2]vec
		for half := range codes {
			total := add32(apply(asm.VPMADDWD, redBlue[half], w[0]), apply(asm.VPMADDWD, green[half], w[1]))
			light := sar32(add32(total, dwordsOf(iccToe<<iccWeightBits+1<<(iccWeightBits-1))), iccWeightBits)
			bits := sar32(unary(asm.VCVTDQ2PS, light), 23-iccPieceBits)
			codes[half] = sub32(bits, dwordsOf(iccToeAsFloat>>(23-iccPieceBits)))
		}
		// Packing clips: the code is negative below black, and over 16 bits from white on.
		asm.VMOVDQU(apply(asm.VPACKUSDW, codes[0], codes[1]), words.Offset(32*channel))
	}
}

// iccEncode applies sRGB's curve, and joins the levels with the alpha of in.
func iccEncode(out, in, words mem, curve gpr) {
	level := func(channel int) vec { return shr16(splineAt(curve, load(words.Offset(32*channel))), iccLevelBits) }
	redGreen := or(level(0), apply(asm.VPSLLW, level(1), imm(8)))
	alpha := packWords(shr32(load(in), 24), shr32(load(in.Offset(32)), 24))
	for half, pixels := range zipWords(redGreen, or(level(2), apply(asm.VPSLLW, alpha, imm(8)))) {
		asm.VMOVDQU(pixels, out.Offset(32*half))
	}
}
