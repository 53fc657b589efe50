package main

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// markZRLs adds to a mask of nonzero coefficients the zeros that stand for ZRL,
// and returns the last place. Bit 0 is set, and no branch depends on a block without ZRL.
func markZRLs(mask gpr) gpr {
	last, reach, t := asm.GP64(), asm.GP64(), asm.GP64()
	asm.LZCNTQ(mask, last)
	asm.XORQ(imm(63), last)
	asm.Label("runs")
	asm.Comment("A zero that is 16 places past the mark before it is a ZRL.")
	asm.LEAQ(indexed(mask, mask, 1, 0), reach)
	asm.ORQ(mask, reach)
	for _, n := range []int{2, 4, 8} {
		asm.MOVQ(reach, t)
		asm.SHLQ(imm(n), t)
		asm.ORQ(t, reach)
	}
	asm.NOTQ(reach)
	asm.BZHIQ(last, reach, reach)
	asm.JZ(label("end"))
	asm.BLSIQ(reach, reach)
	asm.ORQ(reach, mask)
	asm.JMP(label("runs"))
	asm.Label("end")
	return last
}

// markRuns is markZRLs, and also marks the zero that stands for EOB.
func markRuns(mask gpr) {
	last, t := markZRLs(mask), asm.GP64()
	asm.Comment("The zero after the last coefficient is the EOB. After place 63 it drops off.")
	asm.MOVL(operand.U32(2), t.As32())
	asm.SHLXQ(last, t, t)
	asm.ORQ(t, mask)
}

// difference returns the change of the DC coefficient, and remembers the coefficient.
func difference(block, unit gpr) gpr {
	plane, dc, before := asm.GP64(), asm.GP64(), asm.GP32()
	asm.MOVBLZX(at(unit, layout.UnitPlane), plane.As32())
	previous := indexed(param("previous"), plane, 2, 0)
	asm.MOVWLZX(at(block, 0), dc.As32())
	asm.MOVWLZX(previous, before)
	asm.MOVW(dc.As16(), previous)
	asm.SUBL(before, dc.As32())
	return dc
}

// sizeAndBits returns, for eight values, a token's category and magnitude bits.
func sizeAndBits(v, ones vec) vec {
	// The category is the exponent of the value as a float.
	exponent := shr32(unary(asm.VCVTDQ2PS, unary(asm.VPABSD, v)), 23)
	size := apply(asm.VPMINSD, apply(asm.VPSUBUSW, exponent, dwordsOf(126)), dwordsOf(15))
	return or(plain(asm.VPANDN, apply(asm.VPSLLVD, ones, size), add32(v, sar32(v, 31))), shl32(size, 16))
}

// classify turns entries into tokens, eight at a time, and then applies the
// patches. It reads the entry before the first, and rounds n up to a multiple of 8.
func classify() {
	function("classifyKernel", "func(dst, entries *byte, n int, patches *byte, nPatches int)")
	dst, entries, n := param("dst"), param("entries"), param("n")
	i, ones, none, placeBits := asm.GP64(), load(dwordsOf(-1)), zero(), load(dwordsOf(63))
	asm.XORL(i.As32(), i.As32())
	asm.Label("next")
	entry := unary(asm.VPMOVZXWD, indexed(entries, i, 2, 0))
	asm.Comment("The run saturates to 0 at place 0, the DC difference.")
	place, before := and(shr32(entry, 8), placeBits), and(unary(asm.VPMOVZXWD, indexed(entries, i, 2, -1)), placeBits)
	run := apply(asm.VPSUBUSW, place, sub32(before, ones))
	kind, table := and(apply(asm.VPCMPGTD, place, none), dwordsOf(1<<26)), shl32(shr32(entry, 14), 24)
	asm.VMOVDQU(or(or(sizeAndBits(sar32(shl32(entry, 24), 24), ones), table), or(shl32(run, 20), kind)), indexed(dst, i, 4, 0))
	asm.ADDQ(imm(8), i)
	asm.CMPQ(i, n)
	asm.JLT(label("next"))

	patches, count, results := param("patches"), param("nPatches"), asm.AllocLocal(32)
	asm.TESTQ(count, count)
	asm.JZ(label("done"))
	asm.Label("patches")
	asm.VMOVDQU(sizeAndBits(sar32(load(at(patches, 0)), 16), ones), results)
	for k := range 8 {
		index, token := asm.GP64(), asm.GP32()
		asm.MOVWLZX(at(patches, 4*k), index.As32())
		asm.MOVL(indexed(dst, index, 4, 0), token)
		asm.ANDL(operand.U32(0xFFF00000), token)
		asm.ORL(results.Offset(4*k), token)
		asm.MOVL(token, indexed(dst, index, 4, 0))
		asm.DECQ(count)
		asm.JZ(label("done"))
	}
	asm.ADDQ(imm(32), patches)
	asm.JMP(label("patches"))
	asm.Label("done")
	ret()
}
