package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// gather writes an entry for each coefficient that becomes a token: its value in one byte, and its
// table and place in the other. The rare values that a byte cannot hold also go into a list of patches.
// It has no loop over coefficients, whose end the CPU would mispredict.
func gather() {
	function("gatherKernel", "entries, patches, units, nUnits, from, to, previous; n, nPatches", func() {
		entry, patch, units, end := param("entries"), param("patches"), param("units"), param("nUnits")
		mcu, to, previous := param("from"), param("to"), param("previous")
		unit, block, dc, mask, tables, a, b := newGP(), newGP(), newGP(), newGP(), newGP(), newGP(), newGP()
		compaction, allTags, order := addressOf(newGP(), layout.CompactionTable()), addressOf(newGP(), layout.TagTable()), addressOf(newGP(), zigzagBytes())
		eachByte := newGP()
		emitf("MOVD $0x0202020202020202, %s", eachByte)
		emitf("MOVD $%d, %s", layout.UnitSize, spare)
		emitf("MADD %s, %s, %s, %[3]s", spare, units, end)
		z, largest := newZigzagger(), constant(b8, 126)

		emit("mcu:")
		emitf("MOVD %s, %s", units, unit)
		emit("block:")
		blockOf(block, unit, mcu)
		emitf("MOVBU %d(%s), %s", layout.UnitPlane, unit, a)
		emitf("MOVHU (%s), %s", block, dc)
		emitf("MOVHU (%s)(%s<<1), %s", previous, a, b)
		emitf("MOVH %s, (%s)(%s<<1)", dc, previous, a)
		emitf("SUB %s, %s", b, dc)
		loadBlock(block)
		emitf("VMOV %s, V0.H[0]", dc)
		for k := range vec(4) {
			saturating.into(k, b8, 0, 2, func(half int) vec { return 2*k + vec(half) })
		}
		var values [4]vec
		for k := range values {
			values[k] = lookUp(0, 4, z.order[k])
		}
		emit(fmt.Sprintf("FMOVD F#, %s", mask), z.mask(func(k int) vec { return cmtst.of(b8, values[k], values[k]) }))
		emitf("ORR $1, %s", mask)

		last := b // the mask of the places up to the last coefficient, and then of the one after
		emitf("CLZ %s, %s", mask, spare)
		emitf("MOVD $-1, %s", last)
		emitf("LSR %s, %s", spare, last)
		emit("runs:")
		comment("A zero that is 16 places past the mark before it is a ZRL.")
		emitf("ORR %s<<1, %[1]s, %s", mask, a)
		for n := 2; n < 16; n *= 2 {
			emitf("ORR %s<<%d, %[1]s", a, n)
		}
		emitf("BICS %s, %s, %[1]s", a, last)
		emit("BNE zeros")
		comment("The zero after the last coefficient is the EOB. After place 63 it drops off.")
		emitf("ADD $1, %s", last)
		emitf("ORR %s, %s", last, mask)

		magnitudes := umax.of(b8, umax.of(b8, abs.of(b8, 0), abs.of(b8, 1)), umax.of(b8, abs.of(b8, 2), abs.of(b8, 3)))
		jumpIfAny("large", uqsub.of(b8, magnitudes, largest))
		emit("compact:")
		emitf("MOVBU %d(%s), %s", layout.UnitDCTable, unit, tables)
		emitf("MOVBU %d(%s), %s", layout.UnitACTable, unit, a)
		emitf("ADD %s<<8, %s, %[1]s", tables, allTags)
		emitf("ADD %s<<6, %s", a, tables)
		offsets := dc // byte g says where the entries of group g of eight places end
		countBits(offsets, mask, false)
		emitf("MUL %s, %s", eachByte, offsets)
		for h := range 2 {
			if h == 1 {
				comment("At ordinary qualities, most blocks end in the first half.")
				emitf("TST $0xFFFFFFFF00000000, %s", mask)
				emit("BEQ gathered")
			}
			var tags [2]vec
			tags[0], tags[1] = loadPair(tables, 32*h)
			for g := 4 * h; g < 4*h+4; g++ {
				control := fresh()
				emitf("UBFX $%d, %s, $8, %s", 8*g, mask, a)
				emitf("ADD %s<<4, %s, %[1]s", a, compaction)
				emit(fmt.Sprintf("FMOVQ (%s), F#", a), control)
				kept := lookUp([]lanewise{zip1, zip2}[g%2].of(b8, values[g/2], tags[g/2%2]), 1, control)
				if g == 0 {
					store(kept, 16, entry, 0)
					continue
				}
				emitf("UBFX $%d, %s, $8, %s", 8*g-8, offsets, b)
				emitf("ADD %s, %s", entry, b)
				store(kept, 16, b, 0)
			}
		}
		emit("gathered:")
		emitf("ADD %s>>56, %s", offsets, entry)
		emitf("ADD $%d, %s", layout.UnitSize, unit)
		emitf("CMP %s, %s", end, unit)
		emit("BLO block")
		emitf("ADD $1, %s", mcu)
		emitf("CMP %s, %s", to, mcu)
		emit("BLT mcu")
		returnDistance("n", entry, "entries", 1)
		returnDistance("nPatches", patch, "patches", 2)
		emit("RET")

		emit("zeros:")
		emitf("NEG %s, %s", a, spare)
		emitf("AND %s, %s", spare, a)
		emitf("ORR %s, %s", a, mask)
		emit("B runs")

		emit("large:")
		large := tables
		emit(fmt.Sprintf("FMOVD F#, %s", large), z.mask(func(k int) vec { return cmhi.of(b8, abs.of(b8, values[k]), largest) }))
		emit("patch:")
		emitf("SUB $1, %s, %s", large, a)
		emitf("BIC %s, %s, %s", large, a, b) // the places before the first large one
		emitf("AND %s, %s", a, large)
		emitf("AND %s, %s, %s", b, mask, a)
		countBits(a, a, true)
		emitf("SUB %s, %s, %s", paramIn(spare, "entries"), entry, spare)
		emitf("ADD %s>>1, %s", spare, a)
		emitf("CLZ %s, %[1]s", b)
		emitf("NEG %s, %[1]s", b)
		emitf("ANDS $63, %s", b)
		emitf("MOVBU (%s)(%s), %[2]s", order, b)
		emitf("ADD %s<<1, %s, %[1]s", b, block)
		emitf("MOVHU -128(%s), %[1]s", b)
		emitf("CSEL EQ, %s, %s, %[2]s", dc, b)
		emitf("ORR %s<<16, %s", b, a)
		emitf("MOVW.P %s, 4(%s)", a, patch)
		emitf("CBNZ %s, patch", large)
		emit("B compact")
	})
}

// classify turns entries into tokens, 16 at a time. The first is a DC difference. It rounds n up.
func classify() {
	function("classifyKernel", "dst, entries, n", func() {
		dst, entry, n := param("dst"), param("entries"), param("n")
		placeBits, ones, seven, isAC := constant(b8, 63), constant(b8, -1), constant(b8, 7), constant(b8, 1<<2)
		const magnitude, high, symbol, table, value, tag, before vec = 0, 1, 2, 3, 4, 5, 6
		emit("VMOVI $0, V#.B16", high)
		emit("VMOVI $0, V#.B16", before)
		emit("next:")
		emit(fmt.Sprintf("VLD2.P 32(%s), [V#.B16, V#.B16]", entry), value, tag)
		ssra.into(value, b8, value, 7) // a negative value has its magnitude's bits inverted
		sub.into(symbol, b8, seven, cls.of(b8, value))
		bic.into(magnitude, b8, value, ushl.of(b8, ones, symbol))
		comment("The run saturates to 0 at place 0, the DC difference.")
		place := and.of(b8, tag, placeBits)
		next := sub.of(b8, place, ones)
		sli.into(symbol, b8, uqsub.of(b8, place, extract(before, next, 15)), 4)
		sub.into(before, b8, place, ones)
		and.into(table, b8, cmtst.of(b8, place, place), isAC)
		usra.into(table, b8, tag, 6)
		emitf("VST4.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(%s)", dst)
		emitf("SUBS $16, %s", n)
		emit("BGT next")
	})
}

// countBits sets dst to the number of ones in each byte of src, or in all of it.
func countBits(dst, src gp, all bool) {
	v := fresh()
	emit(fmt.Sprintf("FMOVD %s, F#", src), v)
	v = cnt.of(b8, v)
	if all {
		emit("VUADDLV V#.B8, V#", v, v)
	}
	emit(fmt.Sprintf("FMOVD F#, %s", dst), v)
}

// zigzagBytes has each place's index in row order.
func zigzagBytes() (order []byte) {
	for _, index := range weights.Zigzag() {
		order = append(order, byte(index))
	}
	return order
}
