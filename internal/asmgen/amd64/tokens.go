package main

import (
	"encoding/binary"
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
)

// The layout of mcu.Unit.
const (
	unitBlocks  = 0
	unitStep    = 24
	unitPlane   = 32
	unitDCTable = 33
	unitACTable = 34
	unitSize    = 40
)

// compactionTable has 32 bytes for each 8-bit mask: a shuffle that moves the
// chosen words to the front, their indexes as bytes, and their count.
func compactionTable() mem {
	var table []byte
	for mask := range 256 {
		table = append(table, compaction(uint8(mask))...)
	}
	return data(table)
}

func compaction(mask uint8) []byte {
	entry, n := make([]byte, 24), 0
	for ; mask != 0; mask, n = mask&(mask-1), n+1 {
		i := byte(bits.TrailingZeros8(mask))
		entry[2*n], entry[2*n+1], entry[16+n] = 2*i, 2*i+1, i
	}
	return binary.LittleEndian.AppendUint64(entry, uint64(n))
}

// markRuns adds to a mask of nonzero coefficients the zeros that stand for
// ZRL and for EOB. Bit 0 is set, and no branch depends on a block without ZRL.
func markRuns(mask gpr) {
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
	asm.Comment("The zero after the last coefficient is the EOB. After place 63 it drops off.")
	asm.MOVL(operand.U32(2), t.As32())
	asm.SHLXQ(last, t, t)
	asm.ORQ(t, mask)
}

// gather writes out the coefficients that become tokens, with their places.
// It has no loop over coefficients, whose end the CPU would mispredict.
func gather() {
	function("gatherKernel", "func(values, places, units *byte, nUnits, from, to int, previous *byte) int")
	values, places, previous := param("values"), param("places"), param("previous")
	mcu, table, n, unit := param("from"), asm.GP64(), asm.GP64(), asm.GP64()
	asm.LEAQ(compactionTable(), table)
	asm.XORL(n.As32(), n.As32())
	end := asm.AllocLocal(8)
	asm.MOVQ(element(param("units"), param("nUnits"), unitSize), end)
	none := zero()

	asm.Label("mcu")
	asm.Load(asm.Param("units"), unit)
	asm.Label("block")
	block := asm.GP64()
	asm.MOVQ(at(unit, unitStep), block)
	asm.IMULQ(mcu, block)
	asm.SHLQ(imm(7), block)
	asm.ADDQ(at(unit, unitBlocks), block)
	ordered := zigzag(block)
	mask := bitPerByte(narrow(ordered), equalBytes(none))
	asm.NOTQ(mask)
	asm.ORQ(imm(1), mask)
	markRuns(mask)

	asm.Comment("A place has its table in the top two bits.")
	base, t := asm.GP64(), asm.GP64()
	asm.MOVBLZX(at(unit, unitACTable), base.As32())
	asm.IMULQ(bytesOf(64), base)
	for q, v := range ordered {
		entries := [2]gpr{asm.GP64(), asm.GP64()}
		for lane, entry := range entries {
			asm.RORXQ(imm((16*q+8*lane-5)&63), mask, entry)
			asm.ANDL(imm(0xFF<<5), entry.As32())
		}
		kept := shuffle(v, loadLanes(indexed(table, entries[0], 1, 0), indexed(table, entries[1], 1, 0)))
		for lane, entry := range entries {
			if lane == 0 {
				asm.VMOVDQU(kept.AsX(), indexed(values, n, 2, 0))
			} else {
				asm.VEXTRACTI128(selector(1), kept, indexed(values, n, 2, 0))
			}
			asm.MOVQ(indexed(table, entry, 1, 16), t)
			asm.ADDQ(base, t)
			asm.MOVQ(t, indexed(places, n, 1, 0))
			asm.ADDQ(bytesOf(8), base)
			if q == 0 && lane == 0 {
				storeDifference(block, unit, previous, indexed(values, n, 2, 0), indexed(places, n, 1, 0))
			}
			asm.ADDQ(indexed(table, entry, 1, 24), n)
		}
	}

	asm.ADDQ(imm(unitSize), unit)
	asm.CMPQ(unit, end)
	asm.JB(label("block"))
	asm.INCQ(mcu)
	asm.CMPQ(mcu, param("to"))
	asm.JLT(label("mcu"))
	asm.Store(n, asm.ReturnIndex(0))
	ret()
}

// storeDifference replaces the DC coefficient by its change. It spoils block.
func storeDifference(block, unit, previous gpr, value, place mem) {
	plane, difference := asm.GP64(), asm.GP64()
	asm.MOVBLZX(at(unit, unitPlane), plane.As32())
	asm.MOVWLZX(at(block, 0), block.As32())
	asm.MOVL(block.As32(), difference.As32())
	asm.SUBW(indexed(previous, plane, 2, 0), difference.As16())
	asm.MOVW(block.As16(), indexed(previous, plane, 2, 0))
	asm.MOVW(difference.As16(), value)
	asm.MOVBLZX(at(unit, unitDCTable), plane.As32())
	asm.SHLL(imm(6), plane.As32())
	asm.MOVB(plane.As8(), place)
}

// classify turns gathered values and places into tokens, eight at a time. It
// reads the place before the first, and rounds n up to a multiple of 8.
func classify() {
	function("classifyKernel", "func(dst, values, places *byte, n int)")
	dst, values, places, n := param("dst"), param("values"), param("places"), param("n")
	i, ones, none := asm.GP64(), load(dwordsOf(-1)), zero()
	asm.XORL(i.As32(), i.As32())
	asm.Label("next")
	v := unary(asm.VPMOVSXWD, indexed(values, i, 2, 0))
	asm.Comment("The category is the exponent of the value as a float.")
	exponent := shr32(unary(asm.VCVTDQ2PS, unary(asm.VPABSD, v)), 23)
	size := apply(asm.VPMINSD, apply(asm.VPSUBUSW, exponent, dwordsOf(126)), dwordsOf(15))
	magnitude := plain(asm.VPANDN, apply(asm.VPSLLVD, ones, size), add32(v, sar32(v, 31)))
	asm.Comment("The run saturates to 0 at place 0, the DC difference.")
	tagged := unary(asm.VPMOVZXBD, indexed(places, i, 1, 0))
	place, before := and(tagged, dwordsOf(63)), and(unary(asm.VPMOVZXBD, indexed(places, i, 1, -1)), dwordsOf(63))
	run := apply(asm.VPSUBUSW, place, sub32(before, ones))
	kind := and(apply(asm.VPCMPGTD, place, none), dwordsOf(1<<26))
	table := shl32(shr32(tagged, 6), 24)
	asm.VMOVDQU(or(or(or(magnitude, shl32(size, 16)), or(shl32(run, 20), kind)), table), indexed(dst, i, 4, 0))
	asm.ADDQ(imm(8), i)
	asm.CMPQ(i, n)
	asm.JLT(label("next"))
	ret()
}
