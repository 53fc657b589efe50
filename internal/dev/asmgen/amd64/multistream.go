package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
)

// The layouts of multistream's Job and Tables. The assembler checks none of them, but a test there does.
const (
	laneCount  = 4
	laneLength = 1664 + 98 // blocks
	laneEnds   = 128 * laneLength
	laneFaulty = laneEnds + 4*laneLength
	laneSize   = (135*laneLength+1023)/1024*1024 + 256

	jobData      = laneCount * laneSize
	jobPositions = jobData + 96<<10 + 512
	jobPlaces    = jobPositions + 4*laneCount

	entryIndexBits   = 11
	entryMinusLength = 0
	entryFirst       = 1
	entryLast        = 2
	entryEnd         = 3
	entryFirstValue  = 4
	entryLastBase    = 6

	tablesCodes  = 8 * 9 << entryIndexBits
	codeSize     = 384
	codeOffsets  = 64
	codeSymbols  = 128
	tablesBlocks = tablesCodes + 8*codeSize
	blockDC      = tablesBlocks
	blockAC      = tablesBlocks + 2
	blockDCCode  = tablesBlocks + 4
	blockACCode  = tablesBlocks + 5
	blockAlign   = tablesBlocks + 6
)

// A lane is one of the streams that the kernel decodes at once.
type lane struct {
	job, tables       gpr
	memory            int // its offset in the job
	position, place   gpr
	bits, block, last gpr // shared by all lanes
}

// fill loads at least 57 bits from the position on.
func (l lane) fill() {
	t := asm.GP64()
	asm.MOVL(l.position.As32(), t.As32())
	asm.SHRL(imm(3), t.As32())
	asm.MOVQ(indexed(l.job, t, 1, jobData), l.bits)
	asm.BSWAPQ(l.bits)
	asm.MOVL(l.position.As32(), t.As32())
	asm.ANDL(imm(7), t.As32())
	asm.SHLXQ(t, l.bits, l.bits)
}

func (l lane) store(place, value gpr) { asm.MOVW(value.As16(), indexed(l.job, place, 2, l.memory)) }

// lookUp reads one entry. Nothing in it branches but the way to the slow path.
func (l lane) lookUp(name string) {
	l.fill()
	index, t := asm.GP64(), asm.GP64()
	field := func(offset int) mem { return indexed(l.tables, index, 8, offset) }
	asm.MOVL(l.place.As32(), l.block.As32())
	asm.SHRL(imm(6), l.block.As32())
	asm.MOVWLZX(indexed(l.tables, l.block, 8, blockDC), index.As32())
	asm.TESTB(imm(63), l.place.As8())
	asm.CMOVWNE(indexed(l.tables, l.block, 8, blockAC), index.As16())
	asm.SHLL(imm(entryIndexBits), index.As32())
	asm.MOVQ(l.bits, t)
	asm.SHRQ(imm(64-entryIndexBits), t)
	asm.ADDL(t.As32(), index.As32())

	asm.MOVBLZX(field(entryLast), l.last.As32())
	asm.ADDL(l.place.As32(), l.last.As32())
	asm.XORL(l.last.As32(), l.place.As32())
	asm.TESTB(imm(64), l.place.As8())
	asm.JNZ(label(name + "_slow"))

	asm.MOVBQSX(field(entryFirst), l.place)
	asm.ADDQ(l.last, l.place)
	asm.MOVWLZX(field(entryFirstValue), t.As32())
	l.store(l.place, t)
	minusLength := l.place
	asm.MOVBLSX(field(entryMinusLength), minusLength.As32())
	asm.SUBL(minusLength.As32(), l.position.As32())
	asm.SHRXQ(minusLength, l.bits, t)
	asm.ADDW(field(entryLastBase), t.As16())
	l.store(l.last, t)
	asm.MOVBLZX(field(entryEnd), l.place.As32())
	asm.ORL(l.last.As32(), l.place.As32())
	asm.Label(name)
	asm.INCL(l.place.As32())
	asm.MOVL(l.position.As32(), indexed(l.job, l.block, 4, l.memory+laneEnds))
}

// slowToken reads one token by its code, and returns to the end of the lookup.
func (l lane) slowToken(name string) {
	code, t, length := asm.GP64(), asm.GP64(), asm.GP64()
	asm.Label(name + "_slow")
	asm.XORL(l.last.As32(), l.place.As32())
	asm.MOVBLZX(indexed(l.tables, l.block, 8, blockACCode), code.As32())
	asm.TESTB(imm(63), l.place.As8())
	asm.JNZ(label(name + "_code"))
	asm.MOVBLZX(indexed(l.tables, l.block, 8, blockDCCode), code.As32())
	asm.MOVBLZX(indexed(l.tables, l.block, 8, blockAlign), t.As32())
	asm.ADDL(t.As32(), l.position.As32())
	asm.ANDNL(l.position.As32(), t.As32(), l.position.As32())
	asm.Label(name + "_code")
	asm.IMUL3L(operand.U32(codeSize), code.As32(), code.As32())
	asm.ADDQ(l.tables, code)
	l.fill()

	asm.Comment("The first limit above the next 16 bits gives the code's length.")
	next := asm.YMM()
	asm.MOVQ(l.bits, t)
	asm.SHRQ(imm(48), t)
	asm.VMOVD(t.As32(), next.AsX())
	asm.VPBROADCASTD(next.AsX(), next)
	above := func(offset int) vec { return apply(asm.VPCMPGTD, load(at(code, tablesCodes+offset)), next) }
	asm.VPMOVMSKB(unzipQuads(packWords(above(0), above(32))), length.As32())
	asm.TZCNTL(length.As32(), length.As32())
	asm.JCS(label(name + "_none"))
	asm.SHRL(imm(1), length.As32())
	asm.MOVL(length.As32(), t.As32())
	asm.NOTL(t.As32())
	asm.SHRXQ(t, l.bits, t)
	asm.ADDL(indexed(code, length, 4, tablesCodes+codeOffsets), t.As32())
	asm.MOVBLZX(t.As8(), t.As32())
	size, run := code, length
	asm.MOVBLZX(indexed(code, t, 1, tablesCodes+codeSymbols), size.As32())
	asm.INCL(length.As32())
	asm.ADDL(length.As32(), l.position.As32())
	asm.SHLXQ(length, l.bits, l.bits)
	asm.MOVL(size.As32(), run.As32())
	asm.SHRL(imm(4), run.As32())
	asm.ANDL(imm(15), size.As32())
	asm.JNZ(label(name + "_value"))
	asm.TESTB(imm(63), l.place.As8())
	asm.JZ(label(name + "_value"))
	asm.CMPL(run.As32(), imm(15))
	asm.JNE(label(name + "_end"))

	asm.Label(name + "_value")
	asm.ADDL(size.As32(), l.position.As32())
	asm.ADDL(l.place.As32(), run.As32())
	asm.ORL(imm(63), l.place.As32())
	asm.CMPL(run.As32(), l.place.As32())
	asm.JA(label(name + "_fault"))
	asm.MOVL(run.As32(), l.place.As32())
	value := run
	asm.MOVL(size.As32(), t.As32())
	asm.NOTL(t.As32())
	asm.MOVQ(l.bits, value)
	asm.SHRQ(imm(1), value)
	asm.SHRXQ(t, value, value)
	asm.NOTQ(l.bits)
	asm.SARQ(imm(63), l.bits)
	asm.BZHIQ(size, l.bits, l.bits)
	asm.SUBQ(l.bits, value)
	l.store(l.place, value)
	asm.JMP(label(name))

	asm.Label(name + "_none")
	asm.INCL(l.position.As32())
	asm.Label(name + "_fault")
	asm.MOVB(imm(1), indexed(l.job, l.block, 1, l.memory+laneFaulty))
	asm.Label(name + "_end")
	asm.ORL(imm(63), l.place.As32())
	asm.JMP(label(name))
}

func runLanes() {
	function("runKernel", "func(j, t *byte, rounds int)")
	rounds := asm.AllocLocal(8)
	asm.MOVQ(param("rounds"), rounds)
	job, tables, bits, block, last := param("j"), param("t"), asm.GP64(), asm.GP64(), asm.GP64()
	var lanes [laneCount]lane
	for i := range lanes {
		lanes[i] = lane{job, tables, i * laneSize, asm.GP64(), asm.GP64(), bits, block, last}
		asm.MOVL(at(job, jobPositions+4*i), lanes[i].position.As32())
		asm.MOVL(at(job, jobPlaces+4*i), lanes[i].place.As32())
	}
	asm.Label("round")
	for i, l := range lanes {
		l.lookUp(fmt.Sprint("lane", i))
	}
	asm.DECQ(rounds)
	asm.JNZ(label("round"))
	for i, l := range lanes {
		asm.MOVL(l.position.As32(), at(job, jobPositions+4*i))
		asm.MOVL(l.place.As32(), at(job, jobPlaces+4*i))
	}
	ret()
	for i, l := range lanes {
		l.slowToken(fmt.Sprint("lane", i))
	}
}

// unzigzagRows returns rows 2q and 2q+1 of a block that is in zigzag order.
func unzigzagRows(block gpr, q int) vec {
	var parts []vec
	for eighth := range 8 {
		control, used := slices.Repeat([]int{-1}, 16), false
		for i, index := range zigzagOrder[8*eighth:][:8] {
			if index/16 == q {
				control[index%16], used = i*0x0202+0x0100, true
			}
		}
		if used {
			parts = append(parts, shuffle(loadTwice(at(block, 16*eighth)), wordsOf(control...)))
		}
	}
	return sum(or, parts...)
}

// eachPicked is the loop of a kernel that dequantizes the blocks of a run. body writes a block, and the loop its DC.
func eachPicked(body func(dst, src gpr)) {
	dst, src, dc, n := param("dst"), param("src"), param("dc"), param("n")
	toStep, fromStep, dcStep, offset, step := param("toStep"), param("fromStep"), param("fromStep"), param("dcOffset"), asm.GP32()
	asm.SHLQ(imm(7), toStep)
	asm.SHLQ(imm(7), fromStep)
	asm.MOVWLZX(at(param("t"), 0), step)
	asm.Label("block")
	body(dst, src)
	v := asm.GP64()
	asm.MOVWLZX(at(dc, 0), v.As32())
	asm.ADDL(offset.As32(), v.As32())
	asm.IMULL(step, v.As32())
	asm.MOVW(v.As16(), at(dst, 0))
	asm.ADDQ(toStep, dst)
	asm.ADDQ(fromStep, src)
	asm.LEAQ(indexed(dc, dcStep, 2, 0), dc)
	asm.DECQ(n)
	asm.JNZ(label("block"))
	ret()
}

const pickedSignature = "func(dst, src, dc, t *byte, n, toStep, fromStep, dcOffset int)"

func dequantizeRun() {
	function("dequantizeKernel", pickedSignature)
	var steps [4]vec
	for q := range steps {
		steps[q] = load(at(param("t"), 32*q))
	}
	eachPicked(func(dst, src gpr) {
		for q := range steps {
			asm.VMOVDQU(apply(asm.VPMULLW, unzigzagRows(src, q), steps[q]), at(dst, 32*q))
		}
	})
}

// dequantizeRunWide holds a block in two registers, so that one instruction reorders each half.
func dequantizeRunWide() {
	function("dequantizeKernel512", pickedSignature)
	var steps, orders [2]vec
	for half := range 2 {
		order := make([]byte, 64)
		for place, index := range zigzagOrder {
			if index/32 == half {
				order[2*(index%32)] = byte(place)
			}
		}
		steps[half], orders[half] = asm.ZMM(), asm.ZMM()
		asm.VMOVDQU64(at(param("t"), 64*half), steps[half])
		asm.VMOVDQU64(data(order), orders[half])
	}
	eachPicked(func(dst, src gpr) {
		for half := range 2 {
			v := asm.ZMM()
			asm.VMOVDQU64(at(src, 0), v)
			asm.VPERMT2W(at(src, 64), orders[half], v)
			asm.VPMULLW(steps[half], v, v)
			asm.VMOVDQU64(v, at(dst, 64*half))
		}
	})
}
