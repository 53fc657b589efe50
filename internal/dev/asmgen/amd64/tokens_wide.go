package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"

// gatherWide is gather for AVX-512. It writes each token's value to one array,
// and its table and place to another, so there is nothing to patch.
func gatherWide() {
	function("gatherKernel512", "func(values, tags, units *byte, nUnits, from, to int, previous *byte) (n int)")
	values, tags, n, unit := param("values"), param("tags"), asm.GP64(), asm.GP64()
	asm.XORL(n.As32(), n.As32())
	mcu, end := param("from"), asm.AllocLocal(8)
	asm.MOVQ(element(param("units"), param("nUnits"), layout.UnitSize), end)
	order, places := zigzagIndexes(), load(counting(0))

	asm.Label("mcu")
	asm.Load(asm.Param("units"), unit)
	asm.Label("block")
	block := asm.GP64()
	asm.MOVQ(at(unit, layout.UnitStep), block)
	asm.IMULQ(mcu, block)
	asm.SHLQ(imm(7), block)
	asm.ADDQ(at(unit, layout.UnitBlocks), block)
	halves := zigzagWide(block, order)
	mask := nonzeroWords(halves)
	asm.ORQ(imm(1), mask)
	markRuns(mask)

	marks, upper, count, tag := toMask(mask), asm.K(), asm.GP64(), asm.GP32()
	tables := apply(asm.VPSLLW, unary(asm.VPBROADCASTB, at(unit, layout.UnitACTable)), imm(6))
	store(masked(asm.VPCOMPRESSB_Z, marks, or(tables, places)), indexed(tags, n, 1, 0))
	asm.MOVBLZX(at(unit, layout.UnitDCTable), tag)
	asm.SHLL(imm(6), tag)
	asm.MOVB(tag.As8(), indexed(tags, n, 1, 0))
	store(masked(asm.VPCOMPRESSW_Z, marks, halves[0]), indexed(values, n, 2, 0))
	asm.MOVW(difference(block, unit).As16(), indexed(values, n, 2, 0))
	asm.POPCNTL(mask.As32(), count.As32())
	asm.ADDQ(n, count)
	asm.KSHIFTRQ(imm(32), marks, upper)
	store(masked(asm.VPCOMPRESSW_Z, upper, halves[1]), indexed(values, count, 2, 0))
	asm.POPCNTQ(mask, mask)
	asm.ADDQ(mask, n)

	asm.ADDQ(imm(layout.UnitSize), unit)
	asm.CMPQ(unit, end)
	asm.JB(label("block"))
	asm.INCQ(mcu)
	asm.CMPQ(param("to"), mcu)
	asm.JGT(label("mcu"))
	asm.Store(n, asm.Return("n"))
	ret()
}

// sizeAndBitsWide is sizeAndBits for sixteen values.
func sizeAndBitsWide(v, ones, width vec) vec {
	size := apply(asm.VPMINSD, sub32(width, unary(asm.VPLZCNTD, unary(asm.VPABSD, v))), dwordsOf(15))
	return or(apply(asm.VPANDND, apply(asm.VPSLLVD, ones, size), add32(v, sar32(v, 31))), shl32(size, 16))
}

// classifyWide turns values and tags into tokens. It reads the tag before the
// first, and rounds n up to a multiple of 16.
func classifyWide() {
	function("classifyKernel512", "func(dst, values, tags *byte, n int)")
	dst, values, tags, n, i := param("dst"), param("values"), param("tags"), param("n"), asm.GP64()
	ones, width, placeBits := load(dwordsOf(-1)), load(dwordsOf(32)), load(dwordsOf(63))
	hold(dwordsOf(15), dwordsOf(1<<26))
	asm.XORL(i.As32(), i.As32())
	asm.Label("next")
	tag := unary(asm.VPMOVZXBD, indexed(tags, i, 1, 0))
	asm.Comment("The run saturates to 0 at place 0, the DC difference.")
	place, before := and(tag, placeBits), and(unary(asm.VPMOVZXBD, indexed(tags, i, 1, -1)), placeBits)
	run := apply(asm.VPSUBUSW, place, sub32(before, ones))
	token := or(sizeAndBitsWide(unary(asm.VPMOVSXWD, indexed(values, i, 2, 0)), ones, width), shl32(run, 20))
	token = or(token, shl32(shr32(tag, 6), 24))
	asm.VPORD(inRegister(dwordsOf(1<<26)), token, compare(asm.VPTESTMD, place, place), token)
	store(token, indexed(dst, i, 4, 0))
	asm.ADDQ(imm(16), i)
	asm.CMPQ(i, n)
	asm.JLT(label("next"))
	ret()
}
