package main

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// The layout of entropy's gatherScratch, and of a record in it.
const (
	batchBlocks  = 64
	recordSize   = 96
	recordBlock  = 64
	recordDC     = 72
	recordTables = 76
	gatherMasks  = batchBlocks * recordSize
)

// gather writes an entry for each coefficient that becomes a token: its value in one byte, and its
// table and place in the other. The rare values that a byte cannot hold also go into a list of patches.
//
// It has no loop over coefficients, whose end the CPU would mispredict. And it
// passes over the blocks three times, so that no branch waits for a long computation.
func gather() {
	function("gatherKernel", "func(entries, patches, scratch, units *byte, nUnits, from, to int, previous *byte) (n, nPatches int)")
	scratch := param("scratch")
	end := reorderBlocks(scratch)
	markAllRuns(scratch, end)
	compactBlocks(scratch, end)
}

// reorderBlocks makes a record of each block, with its values in zigzag order, and a mask of its zeros. It returns the end of the masks.
func reorderBlocks(scratch gpr) (masks gpr) {
	record, masks, mcu, unit := asm.GP64(), asm.GP64(), param("from"), asm.GP64()
	end, previous := element(param("units"), param("nUnits"), layout.UnitSize), param("previous")
	asm.MOVQ(scratch, record)
	asm.LEAQ(at(scratch, gatherMasks), masks)
	none, shuffles := zero(), byteShuffles(func(m mem) op { return load(m) })
	asm.Label("mcu")
	asm.Load(asm.Param("units"), unit)
	asm.Label("reorder")
	block, plane, dc := asm.GP64(), asm.GP64(), asm.GP32()
	asm.MOVQ(at(unit, layout.UnitStep), block)
	asm.IMULQ(mcu, block)
	asm.SHLQ(imm(7), block)
	asm.ADDQ(at(unit, layout.UnitBlocks), block)
	asm.MOVQ(block, at(record, recordBlock))
	asm.MOVBLZX(at(unit, layout.UnitPlane), plane.As32())
	prediction := and(unary(asm.VPBROADCASTW, indexed(previous, plane, 2, 0)), wordsOf(append([]int{-1}, make([]int, 15)...)...))
	asm.MOVWLZX(at(block, 0), dc)
	asm.MOVW(dc.As16(), indexed(previous, plane, 2, 0))
	first := sub16(load(at(block, 0)), prediction)
	asm.VMOVD(first.AsX(), at(record, recordDC))
	asm.MOVWLZX(at(unit, layout.UnitDCTable), dc)
	asm.MOVL(dc, at(record, recordTables))
	for h, values := range zigzagBytes(block, first, shuffles) {
		zeros := asm.GP32()
		store(values, at(record, 32*h))
		asm.VPMOVMSKB(equalBytes(none)(values), zeros)
		asm.MOVL(zeros, at(masks, 4*h))
	}
	asm.ADDQ(imm(recordSize), record)
	asm.ADDQ(imm(8), masks)
	asm.ADDQ(imm(layout.UnitSize), unit)
	asm.CMPQ(unit, end)
	asm.JB(label("reorder"))
	asm.INCQ(mcu)
	asm.CMPQ(param("to"), mcu)
	asm.JGT(label("mcu"))
	return masks
}

// markAllRuns turns the masks, four at a time, into those of tokens, as markRuns does.
func markAllRuns(scratch, end gpr) {
	masks := asm.GP64()
	asm.LEAQ(at(scratch, gatherMasks), masks)
	one, ones := load(dwordsOf(1, 0)), load(bytesOf(-1))
	asm.Label("mark")
	mask := or(xor(load(at(masks, 0)), ones), one)
	upToLast := mask
	for n := 1; n < 64; n *= 2 {
		upToLast = or(upToLast, apply(asm.VPSRLQ, upToLast, imm(n)))
	}
	asm.Label("runs")
	asm.Comment("A zero that is 16 places past the mark before it is a ZRL.")
	reach := mask
	for n := 1; n < 16; n *= 2 {
		reach = or(reach, apply(asm.VPSLLQ, reach, imm(n)))
	}
	asm.VPTEST(upToLast, reach)
	asm.JCS(label("marked"))
	beyond := plain(asm.VPANDN, reach, upToLast)
	asm.VPOR(and(beyond, apply(asm.VPSUBQ, zero(), beyond)), mask, mask)
	asm.JMP(label("runs"))
	asm.Label("marked")
	asm.Comment("The zero after the last coefficient is the EOB. After place 63 it drops off.")
	store(or(mask, apply(asm.VPADDQ, upToLast, one)), at(masks, 0))
	asm.ADDQ(imm(32), masks)
	asm.CMPQ(masks, end)
	asm.JB(label("mark"))
}

func compactBlocks(scratch, last gpr) {
	end := asm.AllocLocal(8)
	asm.MOVQ(last, end)
	entries, patch, table, allTags, n, record, masks := param("entries"), param("patches"), asm.GP64(), asm.GP64(), asm.GP64(), scratch, asm.GP64()
	asm.LEAQ(data(layout.CompactionTable()), table)
	asm.LEAQ(data(layout.TagTable()), allTags)
	asm.LEAQ(at(scratch, gatherMasks), masks)
	asm.XORL(n.As32(), n.As32())
	hold(bytesOf(1))
	asm.Label("block")
	mask, halves := asm.GP64(), [2]vec{load(at(record, 0)), load(at(record, 32))}
	asm.MOVQ(at(masks, 0), mask)
	isLarge := func(v vec) vec { return apply(asm.VPADDUSB, v, bytesOf(1)) }
	some := asm.GP32()
	asm.VPMOVMSKB(isLarge(apply(asm.VPMAXUB, unary(asm.VPABSB, halves[0]), unary(asm.VPABSB, halves[1]))), some)
	asm.TESTL(some, some)
	asm.JNZ(label("large"))

	asm.Label("compact")
	tags := asm.GP64()
	asm.IMUL3L(operand.U32(1<<24|1<<14), at(record, recordTables), tags.As32()) // puts them side by side
	asm.SHRL(imm(16), tags.As32())
	for h, values := range halves {
		if h == 1 {
			asm.Comment("At ordinary qualities, most blocks end in the first half.")
			asm.SHRQ(imm(32), mask)
			asm.JZ(label("gathered"))
		}
		tagged := load(indexed(allTags, tags, 1, 32*h))
		// Unpacking leaves groups 0 and 2 of eight places in one register, and 1 and 3 in the other.
		var offsets [4]gpr
		for g := range offsets {
			offsets[g] = asm.GP64()
			asm.RORXQ(imm((8*g-4)&63), mask, offsets[g])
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
			asm.POPCNTL(offset.As32(), offset.As32())
			asm.ADDQ(offset, n)
		}
	}

	asm.Label("gathered")
	asm.ADDQ(imm(recordSize), record)
	asm.ADDQ(imm(8), masks)
	asm.CMPQ(masks, end)
	asm.JB(label("block"))
	asm.Store(n, asm.Return("n"))
	asm.SUBQ(param("patches"), patch)
	asm.SHRQ(imm(2), patch)
	asm.Store(patch, asm.Return("nPatches"))
	ret()

	asm.Label("large")
	large := bitPerByte(halves, func(v vec) vec { return isLarge(unary(asm.VPABSB, v)) })
	place, index := asm.GP64(), asm.GP64()
	asm.Label("patch")
	asm.TZCNTQ(large, place)
	asm.BZHIQ(place, mask, index)
	asm.POPCNTQ(index, index)
	asm.ADDQ(n, index)
	asm.MOVW(index.As16(), at(patch, 0))
	asm.MOVBLZX(indexed(zigzagTable(), place, 1, 0), place.As32())
	asm.MOVQ(at(record, recordBlock), index)
	asm.MOVWLZX(indexed(index, place, 2, 0), index.As32())
	asm.TESTL(place.As32(), place.As32())
	asm.CMOVLEQ(at(record, recordDC), index.As32())
	asm.MOVW(index.As16(), at(patch, 2))
	asm.ADDQ(imm(4), patch)
	asm.BLSRQ(large, large)
	asm.JNZ(label("patch"))
	asm.JMP(label("compact"))
}
