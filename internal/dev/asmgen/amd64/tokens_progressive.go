package main

import "github.com/mmcloughlin/avo/operand"

// The layouts of entropy's acScan and eobRun, and of a token.
const (
	scanSpan   = 0
	scanBelow  = 8
	scanOrigin = 16
	scanEnd    = 24
	scanLow    = 32
	scanKey    = 40

	eobRunAt     = 0
	eobRunBlocks = 8

	symbolShift = 16
	runShift    = 20
	rawKey      = 2 << 26
)

// An acKernel is what the two kinds of progressive AC scan share (T.81 G.1.2.2 and G.1.2.3).
type acKernel struct {
	dst, n, scan gpr // n tokens are in dst
	places, none vec
}

// tokenizeAC writes a kernel that appends tokens for blocks. body may jump to
// "done", and so leave a block to the caller.
func tokenizeAC(name string, body func(k acKernel, values, magnitudes [2]vec)) {
	function(name, "func(dst *byte, n int, blocks *byte, nBlocks int, scan, run *byte) (length, taken int)")
	k := acKernel{param("dst"), param("n"), param("scan"), load(counting(0)), zero()}
	block, end, order := param("blocks"), asm.AllocLocal(8), zigzagIndexes()
	size := param("nBlocks")
	asm.SHLQ(imm(7), size)
	asm.ADDQ(block, size)
	asm.MOVQ(size, end)
	shift := unary(asm.VPBROADCASTW, at(k.scan, scanLow))

	asm.Label("block")
	asm.PREFETCHT0(at(block, 2048))
	asm.PREFETCHT0(at(block, 2048+64))
	values, magnitudes := pointTransform(zigzagWide(block, order), shift, k.none)
	body(k, values, magnitudes)
	asm.ADDQ(imm(128), block)
	asm.CMPQ(block, end)
	asm.JB(label("block"))

	asm.Label("done")
	asm.Store(k.n, asm.Return("length"))
	asm.SUBQ(param("blocks"), block)
	asm.SHRQ(imm(7), block)
	asm.Store(block, asm.Return("taken"))
	ret()
}

// mark adds the ZRLs to a mask, and the origin: the place before the band.
func (k acKernel) mark(mask gpr) {
	asm.ORQ(at(k.scan, scanBelow), mask)
	markZRLs(mask)
	asm.XORQ(at(k.scan, scanBelow), mask)
	asm.ORQ(at(k.scan, scanOrigin), mask)
}

// listPlaces returns a byte for each mark.
func (k acKernel) listPlaces(marks gpr) vec {
	return masked(asm.VPCOMPRESSB_Z, toMask(marks), k.places)
}

// countSymbols returns the number of marks, less the origin.
func countSymbols(marks gpr) gpr {
	n := asm.GP64()
	asm.POPCNTQ(marks, n)
	asm.DECQ(n)
	return n
}

// endBlock ends, begins or extends the run of EOBs, and rewrites its token. Which
// of them applies is too hard to predict for a branch.
func (k acKernel) endBlock(marks gpr) {
	run, blocks, index, t := param("run"), asm.GP64(), asm.GP64(), asm.GP64()
	asm.XORL(blocks.As32(), blocks.As32())
	asm.CMPQ(marks, at(k.scan, scanOrigin))
	asm.CMOVQEQ(at(run, eobRunBlocks), blocks)
	asm.MOVQ(k.n, index)
	asm.TESTQ(blocks, blocks)
	asm.CMOVQNE(at(run, eobRunAt), index)
	asm.CMPQ(marks, at(k.scan, scanEnd))
	asm.ADCQ(imm(0), blocks)
	asm.MOVQ(index, at(run, eobRunAt))
	asm.MOVQ(blocks, at(run, eobRunBlocks))
	asm.LEAQ(at(k.n, 1), t)
	asm.CMPQ(blocks, imm(1))
	asm.CMOVQEQ(t, k.n)

	asm.Comment("If there is no run, the token lies beyond the last.")
	asm.LZCNTL(blocks.As32(), t.As32())
	asm.XORL(imm(31), t.As32())
	asm.BZHIL(t.As32(), blocks.As32(), blocks.As32())
	asm.SHLL(imm(runShift), t.As32())
	asm.ORL(at(k.scan, scanKey), blocks.As32())
	asm.ORL(t.As32(), blocks.As32())
	asm.MOVL(blocks.As32(), indexed(k.dst, index, 4, 0))
}

// spread returns the bytes of list that the indexes name, one in each element.
func spread(list, indexes vec, lowByte mem) vec {
	return and(apply(asm.VPERMB, indexes, list), lowByte)
}

// tokenizeFirst makes up to sixteen tokens at a time.
func tokenizeFirst() {
	tokenizeAC("firstKernel512", func(k acKernel, values, magnitudes [2]vec) {
		marks := nonzeroWords(magnitudes)
		asm.ANDQ(at(k.scan, scanSpan), marks)
		k.mark(marks)
		list, left, out := k.listPlaces(marks), countSymbols(marks), asm.GP64()
		asm.LEAQ(indexed(k.dst, k.n, 4, 0), out)
		asm.ADDQ(left, k.n)
		indexes, ones := load(dwordsOf(sequence(16, func(i int) int { return i })...)), load(dwordsOf(-1))

		asm.Label("tokens")
		before, place := spread(list, indexes, dwordsOf(0xFF)), spread(list, sub32(indexes, ones), dwordsOf(0xFF))
		value := sar32(pick(asm.VPERMI2W, shl32(place, 16), values[0], values[1]), 16)
		run := shl32(add32(sub32(place, before), ones), runShift)
		token := or(sizeAndBitsWide(value, ones, load(dwordsOf(32))), run)
		store(or(token, unary(asm.VPBROADCASTD, at(k.scan, scanKey))), at(out, 0))
		asm.VPADDD(dwordsOf(16), indexes, indexes)
		asm.ADDQ(imm(64), out)
		asm.SUBQ(imm(16), left)
		asm.JGT(label("tokens"))
		k.endBlock(marks)
	})
}

// correctionBits returns the lowest bit of each known coefficient, from the top down.
func correctionBits(magnitudes [2]vec, known gpr) gpr {
	bits, bytes, reversed := bitPerWord(asm.VPTESTMW, magnitudes, wordsOf(1)), vector(), asm.K()
	asm.PEXTQ(known, bits, bits)
	asm.VPMOVM2B(toMask(bits), bytes)
	asm.VPMOVB2M(apply(asm.VPERMB, load(bytesOf(sequence(64, func(i int) int { return 63 - i })...)), bytes), reversed)
	return fromMask(reversed)
}

// tokenizeRefinement makes up to eight symbols at a time, each with the correction
// bits that follow it. It stops at a block where those do not fit into one token.
func tokenizeRefinement() {
	tokenizeAC("refinementKernel512", func(k acKernel, values, magnitudes [2]vec) {
		qwords := func(n int) mem { return repeated(8, []int{n}) }
		fresh, known := bitPerWord(asm.VPCMPEQW, magnitudes, wordsOf(1)), nonzeroWords(magnitudes)
		asm.XORQ(fresh, known)
		asm.ANDQ(at(k.scan, scanSpan), fresh)
		asm.ANDQ(at(k.scan, scanSpan), known)
		sizes, signs := unary(asm.VPBROADCASTQ, fresh), unary(asm.VPBROADCASTQ, bitPerWord(asm.VPCMPGTW, values, k.none))
		bits := correctionBits(magnitudes, known)
		corrections := unary(asm.VPBROADCASTQ, bits)

		asm.Comment("Runs count zeros only, so they are measured with the known coefficients taken out.")
		others, marks := asm.GP64(), fresh
		asm.MOVQ(known, others)
		asm.NOTQ(others)
		asm.PEXTQ(others, marks, marks)
		k.mark(marks)
		ranks := k.listPlaces(marks)
		asm.PDEPQ(others, marks, marks)
		places := k.listPlaces(marks)
		passed := apply(asm.VPSUBB, places, ranks)
		last := lastCorrections(bits, known, marks)

		left, n := countSymbols(marks), asm.GP64()
		asm.MOVQ(k.n, n)
		asm.ADDQ(left, left)
		indexes, one := load(repeated(8, sequence(8, func(i int) int { return i }))), load(qwords(1))
		asm.Label("tokens")
		next := add32(indexes, one)
		from := spread(passed, indexes, qwords(0xFF))
		length := apply(asm.VPSUBQ, spread(passed, next, qwords(0xFF)), from)
		tooLong := compare(asm.VPCMPGTQ, length, qwords(16))
		asm.KORTESTB(tooLong, tooLong)
		asm.JNZ(label("done"))
		raw := apply(asm.VPSRLVQ, apply(asm.VPSLLVQ, corrections, from), apply(asm.VPSUBQ, load(qwords(64)), length))
		raw = apply(asm.VPSLLQ, or(raw, shl32(length, symbolShift)), imm(32))

		place := spread(places, next, qwords(0xFF))
		run := sub32(spread(ranks, next, qwords(0xFF)), add32(spread(ranks, indexes, qwords(0xFF)), one))
		size := and(apply(asm.VPSRLVQ, sizes, place), one)
		symbol := or(or(shl32(run, runShift), shl32(size, symbolShift)), and(apply(asm.VPSRLVQ, signs, place), size))

		pairs := or(symbol, raw)
		keep := fromMask(compare(asm.VPTESTMD, pairs, pairs))
		asm.BZHIQ(left, keep, keep)
		keys := or(unary(asm.VPBROADCASTQ, at(k.scan, scanKey)), dwordsOf(0, rawKey))
		store(masked(asm.VPCOMPRESSD_Z, toMask(keep), or(pairs, keys)), indexed(k.dst, n, 4, 0))
		asm.POPCNTQ(keep, keep)
		asm.ADDQ(keep, n)
		asm.VPADDD(qwords(8), indexes, indexes)
		asm.SUBQ(imm(16), left)
		asm.JGT(label("tokens"))

		asm.MOVQ(n, k.n)
		k.endBlock(marks)
		asm.CMPQ(last, imm(1))
		asm.LEAQ(at(last, rawKey), last)
		asm.MOVL(last.As32(), indexed(k.dst, k.n, 4, 0))
		asm.SBBQ(operand.I8(-1), k.n)
	})
}

// lastCorrections returns the token, less its kind, of the correction bits after
// the last mark: 0 if there are none. It jumps to "done" if there are too many.
func lastCorrections(bits, known, marks gpr) gpr {
	length := asm.GP64()
	asm.LZCNTQ(marks, length)
	asm.XORQ(imm(63), length)
	asm.SHRXQ(length, known, length)
	asm.POPCNTQ(length, length)
	asm.CMPQ(length, imm(16))
	asm.JA(label("done"))
	asm.POPCNTQ(known, known)
	asm.NEGQ(known)
	asm.SHRXQ(known, bits, bits)
	asm.BZHIQ(length, bits, bits)
	asm.SHLQ(imm(symbolShift), length)
	asm.ORQ(length, bits)
	return bits
}
