package main

func toFloat(v op) vec { return unary(asm.VCVTDQ2PS, v) }

func preciseLuma() {
	function("lumaKernel", "func(dst, rgba, cb, cr *byte, n int, mix *byte)")
	dst, src, cb, cr, mix := param("dst"), param("rgba"), param("cb"), param("cr"), param("mix")
	none := zero()
	hold(floats(128), floats(255), dwordsOf(255))
	sweep(param("n"), 8, func(i gpr) {
		centred := func(row gpr) vec { return subF(toFloat(unary(asm.VPMOVZXBD, indexed(row, i, 1, 0))), floats(128)) }
		asm.PREFETCHT0(indexed(src, i, 4, 4096))
		pixels, u, v := load(indexed(src, i, 4, 0)), centred(cb), centred(cr)
		var weights, levels, terms []vec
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
			levels, terms = append(levels, level), append(terms, mulF(weights[c], level))
		}
		y := apply(asm.VMINPS, maxF(divF(sum(addF, terms...), sum(addF, weights...)), none), floats(255))
		spread := subF(maxF(maxF(levels[0], levels[1]), levels[2]), apply(asm.VMINPS, apply(asm.VMINPS, levels[0], levels[1]), levels[2]))
		const lessThan, toEven = 1, 0
		agree := vector()
		asm.VCMPPS(selector(lessThan), floats(1), spread, agree)
		rounded := vector()
		asm.VROUNDPS(selector(toEven), y, rounded)
		asm.VBLENDVPS(agree, rounded, y, y)
		store(subF(y, floats(128)), indexed(dst, i, 4, 0))
	})
	ret()
}

// sumInOrder adds eight products in the twin's order.
func sumInOrder(product func(k int) vec) vec {
	total := product(0)
	for k := 1; k < 8; k++ {
		total = addF(total, product(k))
	}
	return total
}

func preciseForward() {
	function("forwardKernel", "func(dst, samples *byte, stride, n int, cosines *byte)")
	dst, src, stride, cosines := param("dst"), param("samples"), param("stride"), param("cosines")
	sweep(param("n"), 1, func(i gpr) {
		var rows [8]vec
		addresses := rowAddresses(element(src, i, 32), stride)
		for x := range 8 {
			cosine := load(at(cosines, 32*x))
			for y, row := range addresses {
				product := mulF(unary(asm.VBROADCASTSS, row.Offset(4*x)), cosine)
				if x > 0 {
					product = addF(rows[y], product)
				}
				rows[y] = product
			}
		}
		column := func(v int) vec {
			return unary(asm.VCVTPS2DQ, sumInOrder(func(y int) vec { return mulF(unary(asm.VBROADCASTSS, at(cosines, 32*y+4*v)), rows[y]) }))
		}
		for v, out := 0, element(dst, i, 128); v < 8; v += 2 {
			asm.VMOVDQU(unzipQuads(packWords(column(v), column(v+1))), at(out, 16*v))
		}
	})
	ret()
}

// preciseForwardWide is preciseForward for two blocks at a time, side by side.
func preciseForwardWide() {
	function("forwardKernel512", "func(dst, samples *byte, stride, n int, cosines *byte)")
	dst, src, stride, cosines := param("dst"), param("samples"), param("stride"), param("cosines")
	var spreads, bases [8]vec
	for x := range 8 {
		spreads[x] = load(dwordsOf(sequence(16, func(i int) int { return i&8 + x })...))
		bases[x] = unary(asm.VBROADCASTI64X4, at(cosines, 32*x))
	}
	sweep(param("n"), 2, func(i gpr) {
		var rows [8]vec
		for y, row := range rowAddresses(element(src, i, 32), stride) {
			samples := load(row)
			rows[y] = sumInOrder(func(x int) vec { return mulF(apply(asm.VPERMPS, spreads[x], samples), bases[x]) })
		}
		out := element(dst, i, 128)
		column := func(v int) vec {
			return unary(asm.VCVTPS2DQ, sumInOrder(func(y int) vec { return mulF(unary(asm.VBROADCASTSS, at(cosines, 32*y+4*v)), rows[y]) }))
		}
		for v := 0; v < 8; v += 2 {
			both := apply(asm.VPERMQ, packWords(column(v), column(v+1)), selector(0xD8))
			asm.VEXTRACTI64X4(selector(0), both, at(out, 16*v))
			asm.VEXTRACTI64X4(selector(1), both, at(out, 128+16*v))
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

func sharpenChroma() {
	function("sharpenKernel", "func(dst, above, row, below *byte, n int, strengths *byte)")
	dst, above, row, below := param("dst"), param("above"), param("row"), param("below")
	strengths := unary(asm.VPBROADCASTD, at(param("strengths"), 0))
	sweep(param("n"), 16, func(i gpr) {
		words := func(base gpr, offset int) vec { return unary(asm.VPMOVZXBW, indexed(base, i, 1, offset)) }
		v := words(row, 0)
		twice := add16(v, v)
		changes := zipWords(sub16(twice, add16(words(row, -1), words(row, 1))), sub16(twice, add16(words(above, 0), words(below, 0))))
		for k, pairs := range changes {
			changes[k] = sar32(add32(apply(asm.VPMADDWD, pairs, strengths), dwordsOf(128)), 8)
		}
		v = apply(asm.VPADDSW, v, packWords(changes[0], changes[1]))
		asm.VMOVDQU(unzipQuads(packBytes(v, v)).AsX(), indexed(dst, i, 1, 0))
	})
	ret()
}

func blockSquares() {
	function("squaresKernel", "func(dst, blocks *byte, n int)")
	dst, src := param("dst"), param("blocks")
	sweep(param("n"), 4, func(i gpr) {
		first := element(src, i, 128)
		block := func(k int) vec {
			quarters := loadBlock(at(first, 128*k))
			for q, v := range quarters {
				quarters[q] = apply(asm.VPMADDWD, v, v)
			}
			return sum(add32, quarters...)
		}
		sums := plain(asm.VPHADDD, plain(asm.VPHADDD, block(0), block(1)), plain(asm.VPHADDD, block(2), block(3)))
		asm.VMOVDQU(add32(sums, apply(asm.VPERMQ, sums, selector(0x4E))).AsX(), indexed(dst, i, 4, 0))
	})
	ret()
}

func clampF(v vec, low, high float32) vec {
	return apply(asm.VMINPS, maxF(v, floats(low)), floats(high))
}

// roughLog2 and roughExp2 follow package tune's log2 and exp2, operation by operation.
func roughLog2(v vec) vec {
	m := subF(or(and(v, dwordsOf(0x7FFFFF)), floats(1)), floats(1))
	bend := mulF(mulF(m, subF(load(floats(1)), m)), subF(load(floats(0.4209)), mulF(m, floats(0.1564))))
	return addF(addF(toFloat(sub32(shr32(v, 23), dwordsOf(127))), m), bend)
}

func roughExp2(v vec) vec {
	v = addF(clampF(v, -100, 100), floats(127))
	whole := unary(asm.VCVTTPS2DQ, v)
	m := subF(v, toFloat(whole))
	bend := mulF(mulF(m, subF(load(floats(1)), m)), addF(mulF(m, floats(0.0782)), floats(0.3046)))
	return mulF(shl32(whole, 23), subF(addF(m, floats(1)), bend))
}

func compareBlocks() {
	function("compareKernel", "func(dst, above, row, below *byte, n int, floor *byte)")
	const mean, coarse, fine = 0, 1, 2 // the lines of a row of summaries
	dst, above, row, below, width := param("dst"), param("above"), param("row"), param("below"), param("n")
	floor := unary(asm.VBROADCASTSS, at(param("floor"), 0))
	sweep(param("n"), 8, func(i gpr) {
		// places[k] is i in line k, if lines had no margins.
		places := []gpr{i}
		for k := range 3 {
			places = append(places, asm.GP64())
			asm.LEAQ(indexed(places[k], width, 1, 0), places[k+1])
		}
		summary := func(row gpr, across int) (s [3]vec) {
			for k := range s {
				s[k] = load(indexed(row, places[k], 4, 8*k+4*across))
			}
			return s
		}
		own := summary(row, 0)
		calmest, variation := own[fine], addF(own[coarse], own[coarse])
		for k, r := range []gpr{row, row, above, below} {
			other := summary(r, []int{-1, 1, 0, 0}[k])
			step := subF(other[mean], own[mean])
			calmest, variation = apply(asm.VMINPS, calmest, other[fine]), sum(addF, variation, other[coarse], mulF(step, step))
		}
		for k, feature := range []vec{
			divF(own[fine], floats(3)),
			mulF(addF(subF(calmest, own[fine]), floats(0.5)), floats(0.5)),
			divF(subF(roughLog2(addF(divF(variation, floats(6)), floor)), floats(7)), floats(3)),
			mulF(own[mean], floats(1.0/64)),
		} {
			store(feature, indexed(dst, places[k], 4, 0))
		}
	})
	ret()
}

func weighBlocks() {
	function("weighKernel", "func(b *byte, n int, w *byte)")
	const level, response, features, cb, cr, weights = 3, 4, 6, 6, 7, 8    // the rows of a batch
	const direction, signal, graySlope, offset, least = 18, 21, 24, 25, 26 // the numbers of a weigher
	b, w := param("b"), param("w")
	number := func(k int) vec { return unary(asm.VBROADCASTSS, at(w, 4*k)) }
	sweep(param("n"), 8, func(i gpr) {
		row := func(k int) mem { return indexed(b, i, 4, 4*64*k) }
		y := addF(mulF(load(row(level)), floats(64)), floats(128))
		var rgb, slopes [3]vec
		for c, d := range [3][2]float32{{0, 1.402}, {-0.344, -0.714}, {1.772, 0}} {
			rgb[c] = addF(clampF(sum(addF, y, mulF(load(row(cb)), floats(d[0])), mulF(load(row(cr)), floats(d[1]))), 0, 255), floats(8))
		}
		for cone, mix := range [3][3]float32{{0.30, 0.622, 0.078}, {0.23, 0.692, 0.078}, {0.243, 0.205, 0.552}} {
			light, change := load(floats(500)), zero()
			for c, v := range rgb {
				part := mulF(v, floats(mix[c]))
				light, change = addF(light, mulF(part, v)), addF(change, mulF(part, number(direction+c)))
			}
			slopes[cone] = mulF(divF(change, unary(asm.VSQRTPS, light)), number(signal+cone))
		}
		asm.VMOVDQU(roughLog2(clampF(divF(sum(addF, slopes[2], slopes[0], slopes[1]), number(graySlope)), 0.125, 8)), row(response))
		for g := range 3 {
			total := zero()
			for k := range features {
				total = addF(total, mulF(number(features*g+k), row(k)))
			}
			asm.VMOVDQU(roughExp2(maxF(subF(total, number(offset)), number(least))), row(weights+g))
		}
	})
	ret()
}
