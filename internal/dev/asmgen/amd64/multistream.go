package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// A lane is one of the streams that the kernel decodes at once.
type lane struct {
	name               string
	job, tables        gpr
	memory             int // its offset in the job
	position, place    gpr
	bits, block, entry gpr  // shared by all lanes
	shifted            bool // blocks may be stored elsewhere than at their place
}

// fill loads at least 57 bits from the position on.
func (l lane) fill() {
	t := asm.GP64()
	asm.MOVL(l.position.As32(), t.As32())
	asm.SHRL(imm(3), t.As32())
	asm.MOVQ(indexed(l.job, t, 1, layout.JobData), l.bits)
	asm.BSWAPQ(l.bits)
	asm.MOVL(l.position.As32(), t.As32())
	asm.ANDL(imm(7), t.As32())
	asm.SHLXQ(t, l.bits, l.bits)
}

func (l lane) ofBlock(offset int) mem { return indexed(l.tables, l.block, 8, offset) }

// coefficient returns where the value at the lane's place goes, for as long as that is in the same block.
func (l lane) coefficient() mem {
	base := l.job
	if l.shifted {
		base = asm.GP64()
		asm.MOVLQSX(l.ofBlock(layout.BlockShift), base)
		asm.ADDQ(l.job, base)
	}
	return indexed(base, l.place, 1, l.memory-1)
}

// chooseTable loads where the entries for the lane's place begin.
func (l lane) chooseTable(dst gpr) {
	asm.MOVWLZX(l.ofBlock(layout.BlockDC), dst.As32())
	asm.TESTB(imm(126), l.place.As8())
	asm.CMOVWNE(l.ofBlock(layout.BlockAC), dst.As16())
}

// lookUp reads one entry. Nothing in it branches but the way to the slow path.
func (l lane) lookUp() {
	l.fill()
	index, head, minusLength := asm.GP64(), asm.XMM(), asm.GP64()
	asm.MOVL(l.place.As32(), l.block.As32())
	asm.SHRL(imm(7), l.block.As32())
	l.chooseTable(l.entry)
	asm.MOVQ(l.bits, index)
	asm.SHRQ(imm(64-layout.IndexBits), index)
	asm.ADDL(index.As32(), l.entry.As32())
	asm.LEAQ(indexed(l.tables, l.entry, 8, 0), l.entry)

	coefficient := l.coefficient()
	asm.VPMOVSXBW(at(l.entry, layout.EntryHead), head)
	asm.VMOVD(head, coefficient)
	// The low byte spans two blocks. It overflows on leaving the first, and carries on leaving the second.
	asm.ADDB(at(l.entry, layout.EntryLast), l.place.As8())
	asm.JCS(label(l.name + "_slow"))
	asm.JOS(label(l.name + "_slow"))

	asm.MOVBLSX(at(l.entry, layout.EntryMinusLength), minusLength.As32())
	asm.SUBL(minusLength.As32(), l.position.As32())
	asm.SHRXQ(minusLength, l.bits, l.bits)
	asm.ADDW(at(l.entry, layout.EntryLastBase), l.bits.As16())
	asm.MOVW(l.bits.As16(), coefficient)
	asm.ORB(at(l.entry, layout.EntryEnd), l.place.As8())
	asm.Label(l.name)
	asm.ADDL(imm(2), l.place.As32())
	asm.MOVL(l.position.As32(), indexed(l.job, l.block, 4, l.memory+layout.LaneEnds))
}

// slowToken undoes the lookup, reads one token by its code, and returns to the lookup's end.
func (l lane) slowToken() {
	code, t, length := l.entry, asm.GP64(), l.block
	block := func() {
		asm.MOVL(l.place.As32(), l.block.As32())
		asm.SHRL(imm(7), l.block.As32())
	}
	asm.Label(l.name + "_slow")
	asm.SUBB(at(l.entry, layout.EntryLast), l.place.As8())
	asm.MOVL(operand.U32(0), l.coefficient())
	l.chooseTable(code)
	asm.CMPL(code.As32(), imm(8<<layout.IndexBits))
	asm.JNE(label(l.name + "_code"))
	asm.Comment("A restart interval begins, at the next byte. The DC table precedes the AC table.")
	asm.ADDL(imm(7), l.position.As32())
	asm.ANDL(imm(-8), l.position.As32())
	l.fill()
	asm.MOVWLZX(l.ofBlock(layout.BlockAC), code.As32())
	asm.DECL(code.As32())
	asm.Label(l.name + "_code")
	asm.SHRL(imm(layout.IndexBits), code.As32())
	asm.IMUL3L(operand.U32(layout.CodeSize), code.As32(), code.As32())
	asm.ADDQ(l.tables, code)

	asm.Comment("The first limit above the next 16 bits gives the code's length.")
	next := asm.YMM()
	asm.MOVQ(l.bits, t)
	asm.SHRQ(imm(48), t)
	asm.VMOVD(t.As32(), next.AsX())
	asm.VPBROADCASTD(next.AsX(), next)
	above := func(offset int) vec { return apply(asm.VPCMPGTD, load(at(code, layout.Codes+offset)), next) }
	asm.VPMOVMSKB(unzipQuads(packWords(above(0), above(32))), length.As32())
	asm.TZCNTL(length.As32(), length.As32())
	asm.JCS(label(l.name + "_none"))
	asm.SHRL(imm(1), length.As32())
	asm.MOVL(length.As32(), t.As32())
	asm.NOTL(t.As32())
	asm.SHRXQ(t, l.bits, t)
	asm.ADDL(indexed(code, length, 4, layout.Codes+layout.CodeOffsets), t.As32())
	asm.MOVBLZX(t.As8(), t.As32())
	size, run := code, length
	asm.MOVBLZX(indexed(code, t, 1, layout.Codes+layout.CodeSymbols), size.As32())
	asm.INCL(length.As32())
	asm.ADDL(length.As32(), l.position.As32())
	asm.SHLXQ(length, l.bits, l.bits)
	asm.MOVL(size.As32(), run.As32())
	asm.SHRL(imm(4), run.As32())
	asm.ANDL(imm(15), size.As32())
	asm.JNZ(label(l.name + "_value"))
	asm.TESTB(imm(126), l.place.As8())
	asm.JZ(label(l.name + "_value"))
	asm.CMPL(run.As32(), imm(15))
	asm.JNE(label(l.name + "_end"))

	asm.Label(l.name + "_value")
	asm.ADDL(size.As32(), l.position.As32())
	asm.LEAL(indexed(l.place, run, 2, 0), run.As32())
	asm.ORL(imm(127), l.place.As32())
	asm.CMPL(run.As32(), l.place.As32())
	asm.JA(label(l.name + "_fault"))
	asm.MOVL(run.As32(), l.place.As32())
	asm.MOVL(size.As32(), t.As32())
	asm.NOTL(t.As32())
	sign := run
	asm.MOVQ(l.bits, sign)
	asm.SHRQ(imm(1), l.bits)
	asm.SHRXQ(t, l.bits, l.bits)
	asm.NOTQ(sign)
	asm.SARQ(imm(63), sign)
	asm.BZHIQ(size, sign, sign)
	asm.SUBQ(sign, l.bits)
	block()
	asm.MOVW(l.bits.As16(), l.coefficient())
	asm.JMP(label(l.name))

	asm.Label(l.name + "_none")
	asm.INCL(l.position.As32())
	asm.Label(l.name + "_fault")
	block()
	asm.MOVB(imm(1), indexed(l.job, l.block, 1, l.memory+layout.LaneFaulty))
	asm.Label(l.name + "_end")
	block()
	asm.ORL(imm(127), l.place.As32())
	asm.JMP(label(l.name))
}

func runLanes() {
	for i, name := range []string{"runKernel", "runShiftedKernel"} {
		function(name, "func(j, t *byte, rounds int)")
		rounds := asm.AllocLocal(8)
		asm.MOVQ(param("rounds"), rounds)
		shared := lane{job: param("j"), tables: param("t"), bits: asm.GP64(), block: asm.GP64(), entry: asm.GP64(), shifted: i == 1}
		var lanes [layout.Lanes]lane
		for i := range lanes {
			l := &lanes[i]
			*l = shared
			l.name, l.memory, l.position, l.place = fmt.Sprint("lane", i), i*layout.LaneSize, asm.GP64(), asm.GP64()
			asm.MOVL(at(l.job, layout.JobPositions+4*i), l.position.As32())
			asm.MOVL(at(l.job, layout.JobPlaces+4*i), l.place.As32())
		}
		asm.Label("round")
		for _, l := range lanes {
			l.lookUp()
		}
		asm.DECQ(rounds)
		asm.JNZ(label("round"))
		for i, l := range lanes {
			asm.MOVL(l.position.As32(), at(l.job, layout.JobPositions+4*i))
			asm.MOVL(l.place.As32(), at(l.job, layout.JobPlaces+4*i))
		}
		ret()
		for _, l := range lanes {
			l.slowToken()
		}
	}
}

// sumDC turns n blocks' differences into DC coefficients, in their place and in dc.
func sumDC() {
	function("sumKernel", "func(blocks, dc, allDC, previous, shifts *byte, n int)")
	block, dc, allDC, previous, shifts, n := param("blocks"), param("dc"), param("allDC"), param("previous"), param("shifts"), param("n")
	i, sum, shift := asm.GP64(), asm.GP64(), asm.GP64()
	asm.XORL(i.As32(), i.As32())
	asm.Label("block")
	asm.MOVWLZX(indexed(previous, i, 2, 0), sum.As32())
	asm.MOVLQSX(indexed(shifts, i, 8, 0), shift)
	asm.MOVWLZX(indexed(allDC, sum, 2, 0), sum.As32())
	asm.ADDW(indexed(block, shift, 1, 0), sum.As16())
	asm.MOVW(sum.As16(), indexed(block, shift, 1, 0))
	asm.MOVW(sum.As16(), indexed(dc, i, 2, 0))
	asm.ADDQ(imm(128), block)
	asm.INCQ(i)
	asm.CMPQ(i, n)
	asm.JLT(label("block"))
	asm.RET()
}
