package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// All lanes share these registers. Each has four of R0 to R15.
const (
	data      gp = "R16"
	entries   gp = "R17" // multistream's Tables begin with them
	dcTables  gp = "R19" // of each block
	acTables  gp = "R20"
	bits      gp = "R21"
	blockAt   gp = "R22" // four times the block's number
	entry     gp = "R23"
	tail      gp = "R24" // the entry's second half
	temporary gp = "R25"
	extra     gp = "R26"
)

// A lane is one of the streams that the kernel decodes at once.
type lane struct {
	name            string
	position, place gp
	memory          gp // one byte before its blocks, since a place names a coefficient's second byte
	ends            gp
	shifted         bool // blocks may be stored elsewhere than at their place
}

func (l lane) fill() { fill(bits, data, l.position, temporary) }

// chooseTable loads where the entries for the lane's place begin.
func (l lane) chooseTable() {
	emitf("TST $126, %s", l.place)
	emitf("CSEL EQ, %s, %s, %s", dcTables, acTables, entry)
	emitf("MOVHU (%s)(%s<<1), %[1]s", entry, blockAt)
}

// base returns what the lane's place counts from, in the current block. It may be put into a register.
func (l lane) base(r gp) gp {
	if !l.shifted {
		return l.memory
	}
	emitf("ADD %s<<1, %s, %s", blockAt, dcTables, r)
	emitf("MOVW %d(%s), %[2]s", layout.BlockShift-layout.BlockDC, r)
	emitf("ADD %s, %s", l.memory, r)
	return r
}

// lookUp reads one entry. Nothing in it branches but the way to the slow path.
func (l lane) lookUp() {
	l.fill()
	emitf("LSR $5, %s, %s", l.place, blockAt)
	emitf("AND $~3, %s", blockAt)
	l.chooseTable()
	emitf("ADD %s>>%d, %s", bits, 64-layout.IndexBits, entry)
	emitf("ADD %s<<3, %s, %[1]s", entry, entries)
	head := fresh()
	emit(fmt.Sprintf("FMOVS %d(%s), F#", layout.EntryHead, entry), head)
	emitf("MOVWU %d(%s), %s", layout.EntryLast, entry, tail)
	emitf("MOVB %d(%s), %[2]s", layout.EntryMinusLength, entry)
	base, last := l.base(extra), temporary
	emit(fmt.Sprintf("FMOVS F#, (%s)(%s)", base, l.place), widenSigned(head))
	emitf("ADD %s.UXTB, %s, %s", tail, l.place, last)
	emitf("EOR %s, %s", last, l.place)
	emitf("TBNZ $7, %s, %s_slow", l.place, l.name)

	emitf("SUB %s, %s", entry, l.position)
	emitf("LSR %s, %s", entry, bits)
	emitf("ADD %s>>%d, %s", tail, 8*(layout.EntryLastBase-layout.EntryLast), bits)
	emitf("MOVH %s, (%s)(%s)", bits, base, last)
	emitf("UBFX $%d, %s, $8, %[2]s", 8*(layout.EntryEnd-layout.EntryLast), tail)
	emitf("ORR %s, %s, %s", tail, last, l.place)
	emitf("%s:", l.name)
	emitf("ADD $2, %s", l.place)
	emitf("MOVW %s, (%s)(%s)", l.position, l.ends, blockAt)
}

// slowToken undoes the lookup, reads one token by its code, and returns to the lookup's end.
func (l lane) slowToken() {
	label := func(name string) { emitf("%s_%s:", l.name, name) }
	branch := func(instruction, name string) { emitf("%s %s_%s", instruction, l.name, name) }
	code, length := entry, tail
	label("slow")
	emitf("EOR %s, %s", temporary, l.place)
	emitf("MOVW ZR, (%s)(%s)", l.base(extra), l.place)
	l.chooseTable()
	emitf("LSR $%d, %s", layout.IndexBits, code)
	emitf("TBZ $3, %s, %s_code", code, l.name)
	comment("A restart interval begins, at the next byte. The DC table precedes the AC table.")
	emitf("ADD $7, %s", l.position)
	emitf("AND $~7, %s", l.position)
	l.fill()
	emitf("MOVHU (%s)(%s<<1), %s", acTables, blockAt, code)
	emitf("LSR $%d, %s", layout.IndexBits, code)
	emitf("SUB $1, %s", code)
	label("code")
	emitf("MOVD $%d, %s", layout.CodeSize, temporary)
	emitf("MADD %s, %s, %s, %[3]s", temporary, entries, code)
	emitf("ADD $%d, %s", layout.Codes, code)

	comment("The limits that are not above the next 16 bits count the code's length, less one.")
	emitf("LSR $48, %s, %s", bits, temporary)
	next := spread(s32, temporary)
	emitf("VLD1 (%s), [V0.S4, V1.S4, V2.S4, V3.S4]", code)
	above := func(v vec) vec { return add.of(s32, cmgt.of(s32, v, next), cmgt.of(s32, v+1, next)) }
	emit(fmt.Sprintf("FMOVS F#, %s", length), word(0x4EB1B800, "addv", "%, @.4s", fresh(), add.of(s32, above(0), above(2))))
	emitf("CBZW %s, %s_none", length, l.name)
	emitf("ADDW $16, %s", length)
	emitf("ADD %s<<2, %s, %s", length, code, temporary)
	emitf("MOVWU %d(%s), %[2]s", layout.CodeOffsets, temporary)
	emitf("MVN %s, %s", length, extra)
	emitf("LSR %s, %s, %[1]s", extra, bits)
	emitf("ADD %s, %s", extra, temporary)
	emitf("ADD %s.UXTB, %s", temporary, code)
	size, run := code, length
	emitf("MOVBU %d(%s), %s", layout.CodeSymbols, code, size)
	emitf("ADD $1, %s", length)
	emitf("ADD %s, %s", length, l.position)
	emitf("LSL %s, %s", length, bits)
	emitf("LSR $4, %s, %s", size, run)
	emitf("ANDS $15, %s", size)
	branch("BNE", "value")
	emitf("TST $126, %s", l.place)
	branch("BEQ", "value")
	emitf("CMP $15, %s", run)
	branch("BNE", "end")

	label("value")
	emitf("ADD %s, %s", size, l.position)
	emitf("ADD %s<<1, %s, %[1]s", run, l.place)
	emitf("EOR %s, %s, %s", run, l.place, temporary)
	emitf("TBNZ $7, %s, %s_fault", temporary, l.name)
	emitf("MOVD %s, %s", run, l.place)
	extend(bits, size, temporary, run)
	emitf("MOVH %s, (%s)(%s)", bits, l.base(extra), l.place)
	emitf("B %s", l.name)

	label("none")
	emitf("ADD $1, %s", l.position)
	label("fault")
	emitf("ADD %s>>2, %s, %s", blockAt, l.ends, temporary)
	emitf("MOVD $1, %s", extra)
	emitf("MOVB %s, %d(%s)", extra, layout.LaneFaulty-layout.LaneEnds, temporary)
	label("end")
	emitf("ORR $127, %s", l.place)
	emitf("B %s", l.name)
}

func runLanes() {
	for shifted, name := range []string{"runKernel", "runShiftedKernel"} {
		function(name, "j, t, rounds", func() {
			job := bits
			paramIn(job, "j")
			paramIn(entries, "t")
			emitf("ADD $%d, %s, %s", layout.JobData, job, data)
			emitf("ADD $%d, %s, %s", layout.BlockDC, entries, dcTables)
			emitf("ADD $%d, %s, %s", layout.BlockAC-layout.BlockDC, dcTables, acTables)
			var lanes [layout.Lanes]lane
			eachState := func(move func(r gp, offset int)) {
				emitf("ADD $%d, %s, %s", layout.JobPositions-layout.JobData, data, temporary)
				for i, l := range lanes {
					move(l.position, 4*i)
					move(l.place, layout.JobPlaces-layout.JobPositions+4*i)
				}
			}
			for i := range lanes {
				r := func(n int) gp { return gp(fmt.Sprint("R", 4*i+n)) }
				lanes[i] = lane{fmt.Sprint("lane", i), r(0), r(1), r(2), r(3), shifted == 1}
				emitf("ADD $%d, %s, %s", i*layout.LaneSize-1, job, r(2))
				emitf("ADD $%d, %s, %s", i*layout.LaneSize+layout.LaneEnds, job, r(3))
			}
			eachState(func(r gp, offset int) { emitf("MOVWU %d(%s), %s", offset, temporary, r) })
			emit("round:")
			for _, l := range lanes {
				l.lookUp()
			}
			comment("No register is left for the count.")
			paramIn(extra, "rounds")
			emitf("SUBS $1, %s", extra)
			emitf("MOVD %s, rounds+16(FP)", extra)
			emit("BNE round")
			eachState(func(r gp, offset int) { emitf("MOVW %s, %d(%s)", r, offset, temporary) })
			emit("RET")
			for _, l := range lanes {
				l.slowToken()
			}
		})
	}
}

// sumDC turns n blocks' differences into DC coefficients, in their place and in dc.
func sumDC() {
	function("sumKernel", "blocks, dc, allDC, previous, shifts, n", func() {
		block, dc, allDC, previous, shifts := param("blocks"), param("dc"), param("allDC"), param("previous"), param("shifts")
		sum, shift := newGP(), newGP()
		repeat("block", param("n"), func() {
			emitf("MOVHU.P 2(%s), %s", previous, spare)
			emitf("MOVW.P 8(%s), %s", shifts, shift)
			emitf("MOVHU (%s)(%s<<1), %[2]s", allDC, spare)
			emitf("MOVHU (%s)(%s), %s", block, shift, sum)
			emitf("ADD %s, %s", spare, sum)
			emitf("MOVH %s, (%s)(%s)", sum, block, shift)
			emitf("MOVH.P %s, 2(%s)", sum, dc)
			emitf("ADD $128, %s", block)
		})
	})
}
