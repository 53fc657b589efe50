package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"

// A bitReader holds at least 57 bits of data, from the bit position on, in the top of a register.
// Its kernel has the arguments c and data, and a label "fail".
type bitReader struct {
	cursor, data, position, bits gp
	a, b                         gp       // spoilt by every method
	rare                         []func() // code that goes after the kernel's end
}

func newBitReader() *bitReader {
	r := &bitReader{cursor: param("c"), data: param("data"), position: newGP(), bits: newGP(), a: newGP(), b: newGP()}
	emitf("MOVD %d(%s), %s", layout.CursorPosition, r.cursor, r.position)
	return r
}

// finish stores the position, and returns.
func (r *bitReader) finish() {
	emitf("MOVD %s, %d(%s)", r.position, layout.CursorPosition, r.cursor)
	emit("RET")
	for _, code := range r.rare {
		code()
	}
}

func (r *bitReader) fill() { fill(r.bits, r.data, r.position, r.a) }

// fill loads at least 57 bits from a position on.
func fill(bits, data, position, temporary gp) {
	emitf("LSR $3, %s, %s", position, bits)
	emitf("MOVD (%s)(%s), %[2]s", data, bits)
	emitf("AND $7, %s, %s", position, temporary)
	emitf("REV %s, %[1]s", bits)
	emitf("LSL %s, %s", temporary, bits)
}

// top sets dst to the next n bits, for n from 0 to 63. It spoils spare.
func (r *bitReader) top(dst, n gp) {
	emitf("MVN %s, %s", n, spare)
	emitf("LSR $1, %s, %s", r.bits, dst)
	emitf("LSR %s, %s", spare, dst)
}

// extend turns the top size bits of v into the value that they stand for (T.81 Figure F.12). It spoils size, a and b.
func extend(v, size, a, b gp) {
	emitf("MVN %s->63, %s", v, a) // all ones if it is negative
	emitf("LSL %s, %s, %s", size, a, b)
	emitf("SUB %s, %s", a, b) // 1 - 2^size, or 0
	emitf("LSR $1, %s", v)
	emitf("MVN %s, %[1]s", size)
	emitf("LSR %s, %s", size, v)
	emitf("ADD %s, %s", b, v)
}

// value reads a magnitude, and leaves its value in r.bits. It spoils size.
func (r *bitReader) value(size gp) {
	emitf("ADD %s, %s", size, r.position)
	extend(r.bits, size, r.a, r.b)
}

// fault notes corrupt data that ends ahead bits further on. It goes to "fail" unless the cursor is lenient.
func (r *bitReader) fault(ahead int, name string) {
	emitf("MOVBU %d(%s), %s", layout.CursorFaulted, r.cursor, spare)
	emitf("CBNZ %s, %s_noted", spare, name)
	emitf("ADD $%d, %s, %s", ahead, r.position, spare)
	emitf("MOVD %s, %d(%s)", spare, layout.CursorFault, r.cursor)
	emitf("MOVD $1, %s", spare)
	emitf("MOVB %s, %d(%s)", spare, layout.CursorFaulted, r.cursor)
	emitf("%s_noted:", name)
	emitf("MOVBU %d(%s), %s", layout.CursorLenient, r.cursor, spare)
	emitf("CBZ %s, fail", spare)
}

// symbol reads one code from bits that have been filled. One that the table lacks is a fault, and gives symbol 0.
func (r *bitReader) symbol(symbol, table gp, name string) {
	length := r.a
	emitf("LSR $%d, %s, %s", 64-layout.QuickBits, r.bits, symbol)
	emitf("MOVHU (%s)(%s<<1), %[2]s", table, symbol)
	emitf("ANDS $0xFF, %s, %s", symbol, length)
	emitf("BEQ %s_long", name)
	emitf("LSR $8, %s", symbol)
	emitf("%s_found:", name)
	emitf("LSL %s, %s", length, r.bits)
	emitf("ADD %s, %s", length, r.position)
	r.rare = append(r.rare, func() {
		emitf("%s_long:", name)
		emitf("MOVD $%d, %s", layout.QuickBits, length)
		emitf("%s_longer:", name)
		emitf("ADD $1, %s", length)
		emitf("ADD %s<<2, %s, %s", length, table, r.b)
		emitf("MOVWU %d(%s), %s", layout.TableLimits, r.b, symbol)
		emitf("CMP %s>>48, %s", r.bits, symbol)
		emitf("BLS %s_longer", name)
		emitf("CMP $16, %s", length)
		emitf("BHI %s_none", name)
		emitf("NEG %s, %s", length, symbol)
		emitf("LSR %s, %s, %[1]s", symbol, r.bits)
		emitf("MOVWU %d(%s), %[2]s", layout.TableOffsets, r.b)
		emitf("ADD %s, %s", r.b, symbol)
		emitf("ADD %s.UXTB, %s, %[1]s", symbol, table)
		emitf("MOVBU %d(%s), %[2]s", layout.TableSymbols, symbol)
		emitf("B %s_found", name)
		emitf("%s_none:", name)
		r.fault(17, name)
		emitf("MOVD $0, %s", symbol)
		emitf("B %s_found", name)
	})
}

// runAndSize reads an AC symbol, and sets the flags by its size.
func (r *bitReader) runAndSize(run, size, table gp) {
	r.symbol(size, table, "ac")
	emitf("LSR $4, %s, %s", size, run)
	emitf("ANDS $15, %s", size)
}

// checkEnd fails if the position is beyond the data.
func (r *bitReader) checkEnd() {
	emitf("MOVD %d(%s), %s", layout.CursorEnd, r.cursor, spare)
	emitf("CMP %s, %s", spare, r.position)
	emit("BHI fail")
}

// storeAt writes a coefficient at a place in zigzag order. It spoils spare.
func storeAt(block, order, place, v gp) {
	emitf("MOVBU (%s)(%s), %s", order, place, spare)
	emitf("MOVH %s, (%s)(%s<<1)", v, block, spare)
}

func decodeSequential() {
	function("sequentialKernel", "c, data, units, nUnits, from, to, tables; ret", func() {
		r, units, end, mcu, to, tables := newBitReader(), param("units"), param("nUnits"), param("from"), param("to"), param("tables")
		order := addressOf(newGP(), zigzagBytes())
		unit, block, table, shortcuts, shift, place, run, size := newGP(), newGP(), newGP(), newGP(), newGP(), newGP(), newGP(), newGP()
		emitf("MOVD $%d, %s", layout.UnitSize, spare)
		emitf("MADD %s, %s, %s, %[3]s", spare, units, end)
		emit("B check")
		emit("mcu:")
		emitf("MOVD %s, %s", units, unit)
		emit("block:")
		blockOf(block, unit, mcu)
		emitf("MOVBU %d(%s), %s", layout.UnitDCTable, unit, table)
		emitf("MOVD (%s)(%s<<3), %[2]s", tables, table)
		r.fill()
		r.symbol(size, table, "dc")
		r.value(size)
		emitf("MOVBU %d(%s), %s", layout.UnitPlane, unit, r.a)
		emitf("ADD %s<<1, %s, %[1]s", r.a, r.cursor)
		emitf("MOVHU %d(%s), %s", layout.CursorPrevious, r.a, r.b)
		emitf("ADD %s, %s", r.bits, r.b)
		emitf("MOVH %s, %d(%s)", r.b, layout.CursorPrevious, r.a)
		emitf("MOVH %s, (%s)", r.b, block)

		emitf("MOVBU %d(%s), %s", layout.UnitACTable, unit, table)
		emitf("ADD %s<<3, %s, %[1]s", table, tables)
		emitf("MOVD %d(%s), %[2]s", layout.SetAC, table)
		emitf("ADD $%d, %s, %s", layout.TableShortcut, table, shortcuts)
		emitf("MOVD %d(%s), %s", layout.TableShift, table, shift)
		emitf("MOVD $1, %s", place)
		emit("fill:")
		r.fill()
		for range 3 { // a shortcut takes at most 11 bits, and a code with its magnitude 31
			field := func(dst gp, offset, bytes int) {
				emitf("UBFX $%d, %s, $%d, %s", 8*(offset-layout.TableShortcut), run, 8*bytes, dst)
			}
			emitf("LSR %s, %s, %s", shift, r.bits, run)
			emitf("MOVD (%s)(%s<<3), %[2]s", shortcuts, run)
			field(r.b, layout.ShortcutSecond, 1)
			emitf("ADD %s, %s", place, r.b)
			emitf("CMP $63, %s", r.b)
			emit("BHS code")
			emitf("LSL %s, %s", run, r.bits)
			emitf("ADD %s.UXTB, %s", run, r.position)
			field(r.a, layout.ShortcutFirst, 1)
			emitf("ADD %s, %s", place, r.a)
			field(size, layout.ShortcutValues, 2)
			storeAt(block, order, r.a, size)
			field(size, layout.ShortcutValues+2, 2)
			storeAt(block, order, r.b, size)
			field(r.a, layout.ShortcutAdvance, 1)
			emitf("ADD %s, %s", r.a, place)
			emitf("TBNZ $6, %s, end", place)
		}
		emit("B fill")

		emit("code:")
		r.runAndSize(run, size, table)
		emitf("ADD %s, %s", run, place)
		emit("BNE coefficient")
		emitf("CMP $15, %s", run)
		emit("BNE end")
		emit("B more")
		emit("outside:")
		r.fault(0, "run")
		emitf("MOVD $63, %s", place)
		emit("coefficient:")
		emitf("TBNZ $6, %s, outside", place)
		r.value(size)
		storeAt(block, order, place, r.bits)
		emit("more:")
		emitf("ADD $1, %s", place)
		emitf("TBZ $6, %s, fill", place)

		emit("end:")
		r.checkEnd()
		emitf("ADD $%d, %s", layout.UnitSize, unit)
		emitf("CMP %s, %s", end, unit)
		emit("BLO block")
		emitf("ADD $1, %s", mcu)
		emit("check:")
		emitf("CMP %s, %s", to, mcu)
		emit("BLT mcu")
		emit("fail:")
		emitf("MOVD %s, %s", mcu, slot("ret"))
		r.finish()
	})
}

// blockOf points to a unit's block in an MCU. It spoils spare.
func blockOf(block, unit, mcu gp) {
	emitf("MOVD %d(%s), %s", layout.UnitBlocks, unit, block)
	emitf("MOVD %d(%s), %s", layout.UnitStep, unit, spare)
	emitf("MUL %s, %s", mcu, spare)
	emitf("ADD %s<<7, %s", spare, block)
}
