package main

// fusedPixel returns the pixel that a word holds. They are 0-3 and 8-11, and then 4-7 and 12-15, so that zipping puts them in order.
func fusedPixel(word int) int { return word%4 + 8*(word/4%2) + 4*(word/8) }

// neighbours returns the shuffle that gives each of 16 pixels its own chroma sample and the next
// nearest, out of 16 samples. The pixels begin at the given half of a sample. At either end, the edge repeats.
func neighbours(first int) mem {
	return bytesOf(sequence(32, func(i int) int {
		x := first + fusedPixel(i/2)
		return min(max(x/2+i%2*(x%2*2-1), 0), 15)
	})...)
}

// fusedToRGBA writes a row of at least 36 pixels.
func fusedToRGBA() {
	function("toRGBAKernel", "func(rgba, y, cbNear, cbFar, crNear, crFar *byte, width, bias int)")
	dst, yRow, width := param("rgba"), param("y"), param("width")
	cbNear, cbFar, crNear, crFar := param("cbNear"), param("cbFar"), param("crNear"), param("crFar")
	bias := vector()
	asm.VMOVQ(param("bias"), bias.AsX())
	asm.VPBROADCASTD(bias.AsX(), bias)
	bias = sub16(bias, wordsOf(128<<4))
	lumas := wordsOf(sequence(16, func(i int) int { return 0xFF00 + fusedPixel(i) })...)
	hold(neighbours(2), neighbours(14), lumas, bytesOf(9, 3), bytesOf(3, 1), dwordsOf(1<<14), greenWeights(), wordsOf(255))

	// sixteen converts the pixels from 2i+pixel on, with the samples from i+sample on.
	sixteen := func(i gpr, pixel, sample int, order op, bias vec) {
		upsample := func(near, far gpr) vec {
			pairs := func(row gpr) vec { return shuffle(loadTwice(indexed(row, i, 1, sample)), order) }
			total := add16(add16(dotBytes(pairs(near), 9, 3), bias), dotBytes(pairs(far), 3, 1))
			return apply(asm.VPSRAW, total, imm(4))
		}
		r, g, b := rgbOf(shuffle(loadTwice(indexed(yRow, i, 2, pixel)), lumas), upsample(cbNear, cbFar), upsample(crNear, crFar))
		rb, ga := packBytes(r, b), packBytes(g, wordsOf(255))
		for q, pixels := range zipWords(apply(asm.VPUNPCKLBW, rb, ga), apply(asm.VPUNPCKHBW, rb, ga)) {
			store(pixels, indexed(dst, i, 8, 4*pixel+32*q))
		}
	}

	i, below := asm.GP64(), asm.GP64()
	asm.LEAQ(indexed(dst, width, 4, 0), below)
	asm.XORL(i.As32(), i.As32())
	sixteen(i, 0, 0, neighbours(0), bias)

	asm.Comment("From sample 8 on, 16 at a time. They need 18, so the halves load the first and the last 16.")
	last := asm.GP64()
	asm.LEAQ(at(width, 1), last)
	asm.SHRQ(imm(1), last)
	asm.SUBQ(imm(17), last)
	asm.ADDQ(imm(8), i)
	asm.Label("next")
	asm.CMPQ(i, last)
	asm.CMOVQGT(last, i)
	for half, order := range []mem{neighbours(2), neighbours(14)} {
		asm.PREFETCHT1(indexed(below, i, 8, 1024+64*half)) // the next row, which in a large picture is not in cache
		sixteen(i, 16*half, 2*half-1, order, bias)
	}
	asm.CMPQ(i, last)
	asm.LEAQ(at(i, 16), i)
	asm.JLT(label("next"))

	asm.TESTB(imm(1), width.As8())
	asm.JNZ(label("odd"))
	sixteen(last, 18, 1, neighbours(16), bias)
	ret()
	asm.Label("odd")
	sixteen(last, 17, 1, neighbours(15), shuffle(bias, bytesOf(2, 3, 0, 1)))
	ret()
}
