package main

import w "github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"

// fusedPixel returns the pixel that a word holds. With AVX2 they are 0-3 and 8-11, and then 4-7 and 12-15, so that zipping puts them in order.
func fusedPixel(word int) int {
	if wide() {
		return word
	}
	return word%4 + 8*(word/4%2) + 4*(word/8)
}

// neighbours returns the shuffle that gives each of a vector's pixels its own chroma sample and the next
// nearest, out of as many samples. The pixels begin at the given half of a sample. At either end, the edge repeats.
func neighbours(first int) mem {
	return bytesOf(sequence(vectorBytes, func(i int) int {
		x := first + fusedPixel(i/2)
		return min(max(x/2+i%2*(x%2*2-1), 0), vectorBytes/2-1)
	})...)
}

// fusedToRGBA writes a row of at least 36 pixels, or 68 with AVX-512.
func fusedToRGBA() {
	function(kernelName("toRGBAKernel"), "func(rgba, y, cbNear, cbFar, crNear, crFar *byte, width, bias int)")
	dst, yRow, width := param("rgba"), param("y"), param("width")
	cbNear, cbFar, crNear, crFar := param("cbNear"), param("cbFar"), param("crNear"), param("crFar")
	n, bias := vectorBytes/2, vector()
	asm.VMOVQ(param("bias"), bias.AsX())
	asm.VPBROADCASTD(bias.AsX(), bias)
	bias = sub16(bias, wordsOf(128<<4))
	hold(neighbours(2), neighbours(n-2), bytesOf(9, 3), bytesOf(3, 1), dwordsOf(1<<14), greenWeights(), wordsOf(255))
	pick := func(from, order mem) vec { return permuteBytes(loadHalfTwice(from), order) }
	luma := func(from mem) vec { return unary(asm.VPMOVZXBW, from) }
	zip := func(rb, ga vec) [2]vec { first, second := zipChannels(rb, ga); return [2]vec{first, second} }
	if wide() {
		hold(pixelOrder(0), pixelOrder(16), wordsOf(w.RCr), wordsOf(w.BCb))
	} else {
		lumas := wordsOf(sequence(16, func(i int) int { return 0xFF00 + fusedPixel(i) })...)
		hold(lumas)
		pick = func(from, order mem) vec { return shuffle(loadTwice(from), order) }
		luma = func(from mem) vec { return pick(from, lumas) }
		zip = func(rb, ga vec) [2]vec { return zipWords(apply(asm.VPUNPCKLBW, rb, ga), apply(asm.VPUNPCKHBW, rb, ga)) }
	}

	// convert does n pixels from 2i+pixel on, with the samples from i+sample on.
	convert := func(i gpr, pixel, sample int, order mem, bias vec) {
		upsample := func(near, far gpr) vec {
			pairs := func(row gpr) vec { return pick(indexed(row, i, 1, sample), order) }
			total := add16(add16(dotBytes(pairs(near), 9, 3), bias), dotBytes(pairs(far), 3, 1))
			return apply(asm.VPSRAW, total, imm(4))
		}
		r, g, b := rgbOf(luma(indexed(yRow, i, 2, pixel)), upsample(cbNear, cbFar), upsample(crNear, crFar))
		for q, pixels := range zip(packBytes(r, b), packBytes(g, wordsOf(255))) {
			store(pixels, indexed(dst, i, 8, 4*pixel+vectorBytes*q))
		}
	}

	i, below := asm.GP64(), asm.GP64()
	asm.LEAQ(indexed(dst, width, 4, 0), below)
	asm.XORL(i.As32(), i.As32())
	convert(i, 0, 0, neighbours(0), bias)

	asm.Comment("A round also needs a sample on each side, so its halves load from one before and from one after.")
	last := asm.GP64()
	asm.LEAQ(at(width, 1), last)
	asm.SHRQ(imm(1), last)
	asm.SUBQ(imm(n+1), last)
	asm.ADDQ(imm(n/2), i)
	asm.Label("next")
	asm.CMPQ(i, last)
	asm.CMOVQGT(last, i)
	for half, order := range []mem{neighbours(2), neighbours(n - 2)} {
		for offset := 0; offset < 4*n; offset += 64 {
			asm.PREFETCHT1(indexed(below, i, 8, 1024+4*n*half+offset)) // the next row, which in a large picture is not in cache
		}
		convert(i, n*half, 2*half-1, order, bias)
	}
	asm.CMPQ(i, last)
	asm.LEAQ(at(i, n), i)
	asm.JLT(label("next"))

	asm.TESTB(imm(1), width.As8())
	asm.JNZ(label("odd"))
	convert(last, n+2, 1, neighbours(n), bias)
	ret()
	asm.Label("odd")
	convert(last, n+1, 1, neighbours(n-1), shuffle(bias, bytesOf(2, 3, 0, 1)))
	ret()
}
