package main

import (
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

// compactionTable has, for each 8-bit mask, the shuffle that moves the chosen words to the front.
func compactionTable() mem {
	table := make([]byte, 256*16)
	for mask := range uint(256) {
		for rest, entry := mask, table[16*mask:]; rest != 0; rest, entry = rest&(rest-1), entry[2:] {
			i := byte(bits.TrailingZeros(rest))
			entry[0], entry[1] = 2*i, 2*i+1
		}
	}
	return data(table)
}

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

// gather writes an entry for each coefficient that becomes a token: its value in
// one byte, and its table and place in the other. It has no loop over
// coefficients, whose end the CPU would mispredict. DC differences, and the rare
// values that a byte cannot hold, also go into a list of patches.
func gather() {
	function("gatherKernel", "func(entries, patches, units *byte, nUnits, from, to int, previous *byte) (n, nPatches int)")
	entries, patch, table, n, unit := param("entries"), param("patches"), asm.GP64(), asm.GP64(), asm.GP64()
	asm.LEAQ(compactionTable(), table)
	asm.XORL(n.As32(), n.As32())
	mcu, end := asm.AllocLocal(8), asm.AllocLocal(8)
	asm.MOVQ(param("from"), mcu)
	asm.MOVQ(element(param("units"), param("nUnits"), unitSize), end)
	none, shuffles := zero(), byteShuffles(false, func(m mem) op { return load(m) })
	addPatch := func(index, value gpr) {
		asm.MOVW(index.As16(), at(patch, 0))
		asm.MOVW(value.As16(), at(patch, 2))
		asm.ADDQ(imm(4), patch)
	}

	asm.Label("mcu")
	asm.Load(asm.Param("units"), unit)
	asm.Label("block")
	block := asm.GP64()
	asm.MOVQ(at(unit, unitStep), block)
	asm.IMULQ(mcu, block)
	asm.SHLQ(imm(7), block)
	asm.ADDQ(at(unit, unitBlocks), block)
	halves := zigzagBytes(block, shuffles)
	mask := bitPerByte(halves, equalBytes(none))
	asm.NOTQ(mask)
	asm.ORQ(imm(1), mask)
	markRuns(mask)
	addPatch(n, difference(block, unit))

	isLarge := func(v vec) vec { return apply(asm.VPADDB, unary(asm.VPABSB, v), bytesOf(1)) }
	some := asm.GP32()
	asm.VPMOVMSKB(or(isLarge(halves[0]), isLarge(halves[1])), some)
	asm.TESTL(some, some)
	asm.JNZ(label("large"))

	asm.Label("compact")
	tags := apply(asm.VPSLLW, unary(asm.VPBROADCASTB, at(unit, unitACTable)), imm(6))
	for h, values := range halves {
		if h == 1 {
			asm.Comment("At ordinary qualities, most blocks end in the first half.")
			upper := asm.GP64()
			asm.MOVQ(mask, upper)
			asm.SHRQ(imm(32), upper)
			asm.JZ(label("gathered"))
		}
		var places []int
		for i := range 32 {
			places = append(places, 32*h+i)
		}
		tagged := or(tags, bytesOf(places...))
		// Unpacking leaves groups 0 and 2 of eight places in one register, and 1 and 3 in the other.
		var offsets [4]gpr
		for g := range offsets {
			offsets[g] = asm.GP64()
			asm.RORXQ(imm((32*h+8*g-4)&63), mask, offsets[g])
			asm.ANDL(imm(0xFF<<4), offsets[g].As32())
		}
		var kept [2]vec
		for g, unpack := range []func(...op){asm.VPUNPCKLBW, asm.VPUNPCKHBW} {
			kept[g] = shuffle(apply(unpack, values, tagged), loadLanes(indexed(table, offsets[g], 1, 0), indexed(table, offsets[g+2], 1, 0)))
		}
		for g, offset := range offsets {
			if g < 2 {
				asm.VMOVDQU(kept[g].AsX(), indexed(entries, n, 2, 0))
			} else {
				asm.VEXTRACTI128(selector(1), kept[g-2], indexed(entries, n, 2, 0))
			}
			if h+g == 0 {
				tag := asm.GP32()
				asm.MOVBLZX(at(unit, unitDCTable), tag)
				asm.SHLL(imm(6), tag)
				asm.MOVB(tag.As8(), indexed(entries, n, 2, 1))
			}
			asm.POPCNTL(offset.As32(), offset.As32())
			asm.ADDQ(offset, n)
		}
	}

	asm.Label("gathered")
	asm.ADDQ(imm(unitSize), unit)
	asm.CMPQ(unit, end)
	asm.JB(label("block"))
	asm.INCQ(mcu)
	asm.CMPQ(param("to"), mcu)
	asm.JGT(label("mcu"))
	asm.Store(n, asm.Return("n"))
	asm.SUBQ(param("patches"), patch)
	asm.SHRQ(imm(2), patch)
	asm.Store(patch, asm.Return("nPatches"))
	ret()

	asm.Label("large")
	large, place, index := bitPerByte(halves, isLarge), asm.GP64(), asm.GP64()
	asm.Label("patch")
	asm.TZCNTQ(large, place)
	asm.BZHIQ(place, mask, index)
	asm.POPCNTQ(index, index)
	asm.ADDQ(n, index)
	asm.MOVBLZX(indexed(zigzagTable(), place, 1, 0), place.As32())
	asm.MOVWLZX(indexed(block, place, 2, 0), place.As32())
	addPatch(index, place)
	asm.BLSRQ(large, large)
	asm.JNZ(label("patch"))
	asm.JMP(label("compact"))
}

// difference returns the change of the DC coefficient, and remembers the coefficient.
func difference(block, unit gpr) gpr {
	plane, dc, before := asm.GP64(), asm.GP64(), asm.GP32()
	asm.MOVBLZX(at(unit, unitPlane), plane.As32())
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
