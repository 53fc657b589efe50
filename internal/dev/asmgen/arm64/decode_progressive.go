package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// A bandReader walks the blocks of an AC scan.
type bandReader struct {
	*bitReader
	block, end, table, order gp
	skip                     gp // blocks left in a run of EOBs
	run, size                gp
}

func newBandReader() bandReader {
	r := bandReader{newBitReader(), param("blocks"), param("n"), param("table"), addressOf(newGP(), zigzagBytes()), newGP(), newGP(), newGP()}
	emitf("ADD %s<<7, %s, %[1]s", r.end, r.block)
	emitf("MOVD %d(%s), %s", layout.CursorSkip, r.cursor, r.skip)
	return r
}

// startEOBRun reads the length of a run, and keeps the blocks that follow this one.
func (r bandReader) startEOBRun() {
	r.top(r.skip, r.run)
	emitf("ADD %s, %s", r.run, r.position)
	emitf("MOVD $-1, %s", r.a)
	emitf("LSL %s, %s", r.run, r.a)
	emitf("MVN %s, %[1]s", r.a)
	emitf("ADD %s, %s", r.a, r.skip)
}

// finishBlocks goes on to the next block, and returns the number of those that were finished.
func (r bandReader) finishBlocks() {
	r.checkEnd()
	emit("advance:")
	emitf("ADD $128, %s", r.block)
	emitf("CMP %s, %s", r.end, r.block)
	emit("BLO block")
	emit("fail:")
	emitf("MOVD %s, %d(%s)", r.skip, layout.CursorSkip, r.cursor)
	returnDistance("ret", r.block, "blocks", 7)
	r.finish()
}

func decodeFirst() {
	function("acFirstKernel", "c, data, blocks, n, table, start, end, low; ret", func() {
		r, start, last, low, place := newBandReader(), param("start"), param("end"), param("low"), newGP()
		emit("block:")
		emitf("CBZ %s, first", r.skip)
		emitf("SUB $1, %s", r.skip)
		emit("B advance")
		emit("first:")
		emitf("MOVD %s, %s", start, place)
		emit("token:")
		r.fill()
		r.runAndSize(r.run, r.size, r.table)
		emitf("ADD %s, %s", r.run, place)
		emit("BEQ zeros")
		emitf("CMP %s, %s", last, place)
		emit("BHI outside")
		r.value(r.size)
		emitf("LSL %s, %s", low, r.bits)
		storeAt(r.block, r.order, place, r.bits)
		emit("more:")
		emitf("ADD $1, %s", place)
		emitf("CMP %s, %s", last, place)
		emit("BLS token")
		emit("B end")
		emit("outside:")
		r.fault(0, "run")
		emitf("ADD %s, %s", r.size, r.position)
		emit("B end")
		emit("zeros:")
		emitf("CMP $15, %s", r.run)
		emit("BEQ more")
		r.startEOBRun()
		emit("end:")
		r.finishBlocks()
	})
}

// A refiner holds the masks and the correction bits of one block.
type refiner struct {
	bandReader
	known, zeros       gp
	corrections, count gp // the last that was read is the lowest
}

// pass reads the correction bits of the known places in a mask, which it spoils.
func (r refiner) pass(places gp, name string) {
	n := places
	emitf("CBZ %s, %s_passed", places, name)
	emitf("EOR %s, %s", places, r.known)
	countBits(n, places, true)
	emitf("ADD %s, %s", n, r.count)
	take := func(n gp) {
		r.fill()
		emitf("NEG %s, %s", n, r.a)
		emitf("LSR %s, %s", r.a, r.bits)
		emitf("LSL %s, %s", n, r.corrections)
		emitf("ORR %s, %s", r.bits, r.corrections)
		emitf("ADD %s, %s", n, r.position)
	}
	emitf("CMP $56, %s", n)
	emitf("BHI %s_many", name)
	emitf("%s:", name)
	take(n)
	emitf("%s_passed:", name)
	r.rare = append(r.rare, func() {
		emitf("%s_many:", name)
		emitf("MOVD $32, %s", r.b)
		take(r.b)
		emitf("SUB $32, %s", n)
		emitf("B %s", name)
	})
}

// correct applies the correction bits to the places in a mask, and spoils both.
func (r refiner) correct(all, one gp) {
	emitf("CBZ %s, corrected", r.corrections)
	emitf("NEG %s, %[1]s", r.count)
	emitf("LSL %s, %s", r.count, r.corrections)
	emit("correct:")
	index, v, step := r.a, r.b, spare
	emitf("RBIT %s, %s", all, index)
	emitf("SUB $1, %s, %s", all, v)
	emitf("AND %s, %s", v, all)
	emitf("CLZ %s, %[1]s", index)
	emitf("MOVBU (%s)(%s), %[2]s", r.order, index)
	emitf("MOVH (%s)(%s<<1), %s", r.block, index, v)
	emitf("AND %s->63, %s, %s", r.corrections, one, step)
	emitf("BIC %s, %s", v, step)
	emitf("CMP $0, %s", v)
	emitf("CNEG LT, %s, %[1]s", step)
	emitf("ADD %s, %s", step, v)
	emitf("MOVH %s, (%s)(%s<<1)", v, r.block, index)
	emitf("LSL $1, %s", r.corrections)
	emitf("CBNZ %s, correct", r.corrections)
	emit("corrected:")
}

func decodeRefine() {
	function("acRefineKernel", "c, data, blocks, n, table, span, one; ret", func() {
		r := refiner{newBandReader(), newGP(), newGP(), newGP(), newGP()}
		span, one, all, passed, z := param("span"), param("one"), newGP(), newGP(), newZigzagger()
		emit("block:")
		emitf("MOVD %s, %s", r.block, pointer)
		emit(fmt.Sprintf("FMOVD F#, %s", all), z.nonzero(pointer))
		emitf("BIC %s, %s, %s", all, span, r.zeros)
		emitf("AND %s, %s", span, all)
		emitf("MOVD %s, %s", all, r.known)
		emitf("MOVD $0, %s", r.corrections)
		emitf("MOVD $0, %s", r.count)
		emitf("CBZ %s, token", r.skip)
		emitf("SUB $1, %s", r.skip)
		emit("B rest")

		emit("token:")
		r.fill()
		r.runAndSize(r.run, r.size, r.table)
		emit("BNE sized")
		emitf("CMP $15, %s", r.run)
		emit("BEQ zeros")
		r.startEOBRun()
		emit("B rest")
		emit("large:")
		r.fault(0, "size")
		emit("B run")
		emit("outside:")
		r.fault(0, "run")
		emit("B sign")
		emit("sized:")
		emitf("CMP $1, %s", r.size)
		emit("BHI large")
		emit("run:")
		emitf("CBZ %s, target", r.run)
		emit("zeros:")
		emitf("SUB $1, %s, %s", r.zeros, r.a)
		emitf("AND %s, %s", r.a, r.zeros)
		emitf("SUBS $1, %s", r.run)
		emit("BNE zeros")
		emit("target:")
		emitf("CBZ %s, passing", r.size)
		emitf("CBZ %s, outside", r.zeros)
		emitf("RBIT %s, %s", r.zeros, r.a)
		emitf("CLZ %s, %[1]s", r.a)
		emitf("CMP $0, %s", r.bits)
		emitf("CNEG GE, %s, %s", one, r.b)
		storeAt(r.block, r.order, r.a, r.b)
		emit("sign:")
		emitf("ADD $1, %s", r.position)
		emit("passing:")
		emitf("SUB $1, %s, %s", r.zeros, r.a)
		emitf("BIC %s, %s, %s", r.zeros, r.a, passed) // the places before the first zero; all, if there is none
		emitf("AND %s, %s", r.a, r.zeros)
		emitf("AND %s, %s", r.known, passed)
		r.pass(passed, "between")
		emitf("ORR %s, %s, %s", r.known, r.zeros, r.a)
		emitf("CBNZ %s, token", r.a)

		emit("rest:")
		emitf("MOVD %s, %s", r.known, passed)
		r.pass(passed, "after")
		r.correct(all, one)
		r.finishBlocks()
	})
}
