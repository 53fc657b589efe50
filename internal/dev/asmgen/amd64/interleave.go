package main

// eachPixelVector stores the pixels that pixelsAt returns, along a row of n.
func eachPixelVector(pixelsAt func(i gpr, offset int) vec) {
	dst, n, below := param("dst"), param("n"), asm.GP64()
	asm.LEAQ(indexed(dst, n, 4, 0), below)
	sweep(n, 16, func(i gpr) {
		asm.PREFETCHT1(indexed(below, i, 4, 1024)) // the next row, which in a large picture is not in cache
		for offset := 0; offset < 16; offset += 8 {
			store(pixelsAt(i, offset), indexed(dst, i, 4, 4*offset))
		}
	})
	ret()
}

func spreadGray() {
	function("spreadGrayKernel", "func(dst, gray *byte, n int)")
	gray, opaque := param("gray"), load(dwordsOf(0xFF<<24))
	order := load(dwordsOf(sequence(8, func(x int) int { return x * 0x01010101 })...))
	eachPixelVector(func(i gpr, offset int) vec {
		return or(shuffle(unary(asm.VPBROADCASTQ, indexed(gray, i, 1, offset)), order), opaque)
	})
}

func interleave() {
	function("interleaveKernel", "func(dst, a, b, c *byte, n int, flip uint64)")
	a, b, c, flip := param("a"), param("b"), param("c"), vector()
	asm.VMOVQ(param("flip"), flip.AsX())
	asm.VPBROADCASTD(flip.AsX(), flip)
	eachPixelVector(func(i gpr, offset int) vec {
		widened := func(row gpr) vec { return unary(asm.VPMOVZXBD, indexed(row, i, 1, offset)) }
		return xor(sum(or, widened(a), shl32(widened(b), 8), shl32(widened(c), 16)), flip)
	})
}
