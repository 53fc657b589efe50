package main

import "math/bits"

// sumAcross returns a vector of words, each the sum of h neighbouring samples.
func sumAcross(row, i gpr, h int) vec {
	first := indexed(row, i, h, 0)
	switch h {
	case 1:
		return unary(asm.VPMOVZXBW, first)
	case 2:
		return dotBytes(load(first), 1)
	}
	return unzipQuads(plain(asm.VPHADDW, dotBytes(load(first), 1), dotBytes(load(first.Offset(32)), 1)))
}

// storeWordsAsBytes writes 16 words as 16 bytes.
func storeWordsAsBytes(v vec, dst mem) {
	asm.VMOVDQU(unzipQuads(packBytes(v, v)).AsX(), dst)
}

// downsample writes one kernel for each width of box. All add two rows; a box
// of one row is the same row twice. n is even, to keep the rounding in step.
func downsample() {
	for _, k := range []struct {
		name string
		h    int
		bias []int
	}{{"average1Kernel", 1, []int{1}}, {"average2Kernel", 2, []int{1, 2}}, {"average4Kernel", 4, []int{4}}} {
		function(k.name, "func(dst, top, bottom *byte, n int)")
		dst, top, bottom := param("dst"), param("top"), param("bottom")
		sweep(param("n"), 16, func(i gpr) {
			total := add16(add16(sumAcross(top, i, k.h), sumAcross(bottom, i, k.h)), wordsOf(k.bias...))
			storeWordsAsBytes(shr16(total, bits.Len(uint(k.h))), indexed(dst, i, 1, 0))
		})
		ret()
	}
}

// broadcastWord fills a vector with the low word of an argument.
func broadcastWord(name string) vec {
	v := vector()
	asm.VMOVQ(param(name), v.AsX())
	asm.VPBROADCASTW(v.AsX(), v)
	return v
}

// gapOrder sorts the packed outputs of 32 gaps.
func gapOrder() mem {
	return bytesOf(sequence(64, func(i int) int {
		word := i/4 + 16*(i/2%2)
		return 16*(word/8) + 8*(i%2) + word%8
	})...)
}

// interpolate writes the two outputs that lie in each of n gaps between samples.
func interpolate() {
	function(kernelName("interpolateKernel"), "func(dst, near, far *byte, n, left, right int)")
	dst, nearRow, farRow := param("dst"), param("near"), param("far")
	left, right := broadcastWord("left"), broadcastWord("right")
	if wide() {
		hold(gapOrder(), bytesOf(9, 3), bytesOf(3, 1), bytesOf(3, 9), bytesOf(1, 3))
	} else {
		hold(dwordsOf(0, 2, 4, 6, 1, 3, 5, 7))
	}
	sweep(param("n"), vectorBytes/2, func(i gpr) {
		asm.Comment("As byte pairs, the low half holds the even gaps and the high half the odd ones.")
		near := loadHalves(indexed(nearRow, i, 1, 0), indexed(nearRow, i, 1, 1))
		far := loadHalves(indexed(farRow, i, 1, 0), indexed(farRow, i, 1, 1))
		first := shr16(add16(add16(dotBytes(near, 9, 3), dotBytes(far, 3, 1)), right), 4)
		second := shr16(add16(add16(dotBytes(near, 3, 9), dotBytes(far, 1, 3)), left), 4)
		out := packBytes(first, second)
		if wide() {
			out = permuteBytes(out, gapOrder())
		} else {
			out = shuffle(permuteDwords(out, 0, 2, 4, 6, 1, 3, 5, 7), bytesOf(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15))
		}
		store(out, indexed(dst, i, 2, 0))
	})
	ret()
}

func blend() {
	function("blendKernel", "func(dst, near, far *byte, n, bias int)")
	dst, near, far, bias := param("dst"), param("near"), param("far"), broadcastWord("bias")
	sweep(param("n"), 16, func(i gpr) {
		total := add16(apply(asm.VPMULLW, sumAcross(near, i, 1), wordsOf(3)), sumAcross(far, i, 1))
		storeWordsAsBytes(shr16(add16(total, bias), 2), indexed(dst, i, 1, 0))
	})
	ret()
}
