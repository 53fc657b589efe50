package main

func toFloat(v op) vec { return unary(asm.VCVTDQ2PS, v) }

func preciseLuma() {
	function("lumaKernel", "func(dst, rgba, cb, cr *byte, n int, mix *byte)")
	dst, src, cb, cr, mix := param("dst"), param("rgba"), param("cb"), param("cr"), param("mix")
	none := zero()
	sweep(param("n"), 8, func(i gpr) {
		centred := func(row gpr) vec { return subF(toFloat(unary(asm.VPMOVZXBD, indexed(row, i, 1, 0))), floats(128)) }
		pixels, u, v := load(indexed(src, i, 4, 0)), centred(cb), centred(cr)
		var weights, terms []vec
		for c := range 3 {
			level := toFloat(and(shr32(pixels, 8*c), dwordsOf(255)))
			weights = append(weights, addF(unary(asm.VBROADCASTSS, at(mix, 8*c)), mulF(unary(asm.VBROADCASTSS, at(mix, 8*c+4)), level)))
			switch c {
			case 0:
				level = subF(level, mulF(v, floats(1.402)))
			case 1:
				level = addF(addF(level, mulF(u, floats(0.344136))), mulF(v, floats(0.714136)))
			default:
				level = subF(level, mulF(u, floats(1.772)))
			}
			terms = append(terms, mulF(weights[c], level))
		}
		y := apply(asm.VMINPS, maxF(divF(sum(addF, terms...), sum(addF, weights...)), none), floats(255))
		asm.VMOVDQU(subF(y, floats(128)), indexed(dst, i, 4, 0))
	})
	ret()
}

func preciseForward() {
	function("forwardKernel", "func(dst, samples *byte, stride, n int, cosines *byte)")
	dst, src, stride, cosines := param("dst"), param("samples"), param("stride"), param("cosines")
	// accumulate adds the eight products in the twin's order.
	accumulate := func(product func(k int) vec) vec {
		total := product(0)
		for k := 1; k < 8; k++ {
			total = addF(total, product(k))
		}
		return total
	}
	sweep(param("n"), 1, func(i gpr) {
		var rows [8]vec
		for y, row := range rowAddresses(element(src, i, 32), stride) {
			rows[y] = accumulate(func(x int) vec { return mulF(unary(asm.VBROADCASTSS, row.Offset(4*x)), at(cosines, 32*x)) })
		}
		column := func(v int) vec {
			return unary(asm.VCVTPS2DQ, accumulate(func(y int) vec { return mulF(unary(asm.VBROADCASTSS, at(cosines, 32*y+4*v)), rows[y]) }))
		}
		for v, out := 0, element(dst, i, 128); v < 8; v += 2 {
			asm.VMOVDQU(unzipQuads(packWords(column(v), column(v+1))), at(out, 16*v))
		}
	})
	ret()
}

func saturated() {
	function("saturatedKernel", "func(blocks, rgba *byte, n, y int)")
	out, src, white := element(param("blocks"), param("y"), 1), param("rgba"), load(dwordsOf(0xFFFFFF))
	levels := []vec{white, zero()}
	sweep(param("n"), 1, func(i gpr) {
		colours, block := and(white, at(element(src, i, 32), 0)), element(out, i, 16)
		for k, level := range levels {
			mask := asm.GP32()
			asm.VMOVMSKPS(apply(asm.VPCMPEQD, colours, level), mask)
			asm.MOVB(mask.As8(), at(block, 8*k))
		}
	})
	ret()
}
