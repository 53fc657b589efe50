package main

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// finishBlocks ends a kernel that walks from the argument blocks up to end. It
// returns the number of blocks before the current one.
func finishBlocks(r bitReader, block gpr, end mem) {
	asm.Label("advance")
	asm.ADDQ(imm(128), block)
	asm.CMPQ(block, end)
	asm.JB(label("block"))
	asm.Label("fail")
	asm.MOVQ(r.position, at(param("c"), layout.CursorPosition))
	asm.SUBQ(param("blocks"), block)
	asm.SHRQ(imm(7), block)
	asm.Store(block, asm.ReturnIndex(0))
	ret()
}

// splitSymbol returns the run, leaves the size in symbol, and sets the flags by it.
func splitSymbol(symbol gpr) (run gpr) {
	run = asm.GP64()
	asm.MOVL(symbol.As32(), run.As32())
	asm.SHRL(imm(4), run.As32())
	asm.ANDL(imm(15), symbol.As32())
	return run
}

// startEOBRun reads the length of a run, and stores the blocks that follow this one.
func (r bitReader) startEOBRun(run gpr) {
	n := r.peek(run)
	asm.BTSQ(run, n)
	asm.DECQ(n)
	asm.MOVQ(n, at(param("c"), layout.CursorSkip))
	r.skip(run)
}

func decodeFirst() {
	function("acFirstKernel", "func(c, data, blocks *byte, n int, table *byte, start, end, low int) int")
	end := asm.AllocLocal(8)
	asm.MOVQ(element(param("blocks"), param("n"), 128), end)
	r, order, block, table := newBitReader(), zigzagTable(), param("blocks"), param("table")
	last, low := param("end"), param("low")

	asm.Label("block")
	skip := at(param("c"), layout.CursorSkip)
	asm.CMPQ(skip, imm(0))
	asm.JEQ(label("first"))
	asm.DECQ(skip)
	asm.JMP(label("advance"))
	asm.Label("first")
	next := param("start")
	asm.Label("token")
	r.fill()
	size := r.symbol(table, "ac")
	run := splitSymbol(size)
	asm.JNZ(label("coefficient"))
	asm.CMPL(run.As32(), imm(15))
	asm.JEQ(label("zeros"))
	r.startEOBRun(run)
	asm.JMP(label("end"))
	asm.Label("zeros")
	asm.ADDL(imm(15), next.As32())
	asm.JMP(label("more"))
	asm.Label("outside")
	r.fault(0, "run")
	r.skip(size)
	asm.JMP(label("end"))
	asm.Label("coefficient")
	asm.ADDL(run.As32(), next.As32())
	asm.CMPL(next.As32(), last.As32())
	asm.JA(label("outside"))
	v, place := r.value(size), asm.GP64()
	asm.SHLXQ(low, v, v)
	asm.MOVL(next.As32(), place.As32())
	storeAt(block, order, place, v)
	asm.Label("more")
	asm.INCL(next.As32())
	asm.CMPL(next.As32(), last.As32())
	asm.JBE(label("token"))
	asm.Label("end")
	r.checkEnd()
	finishBlocks(r, block, end)
}

// A refiner holds the masks and the correction bits of one block.
type refiner struct {
	bitReader
	known, zeros, corrections gpr
}

// pass reads the correction bits of the known places in a mask, and shifts them
// into corrections. It spoils places.
func (r refiner) pass(places gpr, name string) {
	n := asm.GP64()
	asm.XORQ(places, r.known)
	asm.POPCNTQ(places, n)
	take := func(n gpr) {
		r.fill()
		asm.SHLXQ(n, r.corrections, r.corrections)
		asm.ORQ(r.peek(n), r.corrections)
		asm.ADDQ(n, r.position)
	}
	asm.CMPL(n.As32(), imm(56))
	asm.JBE(label(name))
	asm.MOVL(operand.U32(32), places.As32())
	take(places)
	asm.SUBL(imm(32), n.As32())
	asm.Label(name)
	take(n)
}

// correct applies the correction bits, of which the last read is the lowest.
func (r refiner) correct(block gpr, all, one mem) {
	asm.Comment("Reversed and deposited at the known places, the bits are a mask in zigzag order.")
	n, t, mask := asm.GP64(), asm.GP64(), r.corrections
	asm.POPCNTQ(all, n)
	asm.NEGL(n.As32())
	asm.SHLXQ(n, mask, mask)
	asm.BSWAPQ(mask)
	for _, step := range []struct{ shift, keep int }{{4, 0x0F}, {2, 0x33}, {1, 0x55}} {
		asm.MOVQ(mask, t)
		asm.SHRQ(imm(step.shift), t)
		asm.ANDQ(bytesOf(step.keep), t)
		asm.ANDQ(bytesOf(step.keep), mask)
		asm.SHLQ(imm(step.shift), mask)
		asm.ORQ(t, mask)
	}
	asm.PDEPQ(all, mask, mask)
	spread, step := asm.YMM(), asm.YMM()
	asm.VMOVQ(mask, spread.AsX())
	asm.VPBROADCASTQ(spread.AsX(), spread)
	asm.VPBROADCASTW(one, step)
	var bytes, bits [64]int
	for place, index := range zigzagOrder {
		bytes[index], bits[index] = 0xFF00|place/8, 1<<(place%8)
	}
	for q := range 4 {
		bit := load(wordsOf(bits[16*q : 16*q+16]...))
		chosen := apply(asm.VPCMPEQW, and(shuffle(spread, wordsOf(bytes[16*q:16*q+16]...)), bit), bit)
		v := load(at(block, 32*q))
		asm.VMOVDQU(add16(v, plain(asm.VPSIGNW, plain(asm.VPANDN, v, and(chosen, step)), v)), at(block, 32*q))
	}
}

func decodeRefine() {
	function("acRefineKernel", "func(c, data, blocks *byte, n int, table *byte, span uint64, one int) int")
	end, all, one := asm.AllocLocal(8), asm.AllocLocal(8), asm.AllocLocal(8)
	asm.MOVQ(element(param("blocks"), param("n"), 128), end)
	asm.MOVQ(param("one"), one)
	block, table, none := param("blocks"), param("table"), zero()
	r := refiner{newBitReader(), asm.GP64(), asm.GP64(), asm.GP64()}

	asm.Label("block")
	asm.MOVQ(nonzeroMask(block, none), r.known)
	span := param("span")
	asm.ANDNQ(span, r.known, r.zeros)
	asm.ANDQ(span, r.known)
	asm.MOVQ(r.known, all)
	asm.XORL(r.corrections.As32(), r.corrections.As32())
	skip := at(param("c"), layout.CursorSkip)
	asm.CMPQ(skip, imm(0))
	asm.JEQ(label("token"))
	asm.DECQ(skip)
	asm.TESTQ(r.known, r.known)
	asm.JZ(label("advance"))
	asm.JMP(label("rest"))

	asm.Label("token")
	r.fill()
	size := r.symbol(table, "ac")
	run := splitSymbol(size)
	asm.JNZ(label("run"))
	asm.CMPL(run.As32(), imm(15))
	asm.JEQ(label("run"))
	r.startEOBRun(run)
	asm.JMP(label("rest"))
	asm.Label("large")
	r.fault(0, "size")
	asm.JMP(label("new"))
	asm.Label("outside")
	r.fault(0, "run")
	asm.JMP(label("sign"))
	asm.Label("run")
	asm.Comment("The zero that ends the run, as a bit; none if the band has too few.")
	target := asm.GP64()
	asm.XORL(target.As32(), target.As32())
	asm.BTSQ(run, target)
	asm.PDEPQ(r.zeros, target, target)
	asm.CMPL(size.As32(), imm(1))
	asm.JA(label("large"))
	asm.JB(label("passed"))
	asm.Label("new")
	place, v := asm.GP64(), asm.GP64()
	asm.TZCNTQ(target, place)
	asm.JCS(label("outside"))
	asm.MOVQ(one, v)
	asm.NEGQ(v)
	asm.TESTQ(r.bits, r.bits)
	asm.CMOVQMI(one, v)
	storeAt(block, zigzagTable(), place, v)
	asm.Label("sign")
	asm.INCQ(r.position)
	asm.Label("passed")
	asm.BLSMSKQ(target, target)
	asm.ANDNQ(r.zeros, target, r.zeros)
	asm.ANDQ(r.known, target)
	r.pass(target, "between")
	either := asm.GP64()
	asm.MOVQ(r.known, either)
	asm.ORQ(r.zeros, either)
	asm.JNZ(label("token"))

	asm.Label("rest")
	rest := asm.GP64()
	asm.MOVQ(r.known, rest)
	r.pass(rest, "after")
	r.correct(block, all, one)
	r.checkEnd()
	finishBlocks(r.bitReader, block, end)
}
