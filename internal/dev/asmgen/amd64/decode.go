package main

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// A bitReader holds at least 57 bits of data, from the bit position on, in the
// top of a register.
type bitReader struct{ data, position, bits gpr }

func newBitReader() bitReader {
	r := bitReader{param("data"), asm.GP64(), asm.GP64()}
	asm.MOVQ(at(param("c"), layout.CursorPosition), r.position)
	r.fill()
	return r
}

func (r bitReader) fill() {
	t := asm.GP64()
	asm.MOVQ(r.position, t)
	asm.SHRQ(imm(3), t)
	asm.MOVQ(indexed(r.data, t, 1, 0), r.bits)
	asm.BSWAPQ(r.bits)
	asm.MOVL(r.position.As32(), t.As32())
	asm.ANDL(imm(7), t.As32())
	asm.SHLXQ(t, r.bits, r.bits)
}

// skip drops n bits without filling.
func (r bitReader) skip(n gpr) {
	asm.SHLXQ(n, r.bits, r.bits)
	asm.ADDQ(n, r.position)
}

// peek returns the next n bits, for n from 0 to 63.
func (r bitReader) peek(n gpr) gpr {
	v, t := asm.GP64(), asm.GP64()
	asm.MOVQ(r.bits, v)
	asm.SHRQ(imm(1), v)
	asm.MOVL(n.As32(), t.As32())
	asm.NOTL(t.As32())
	asm.SHRXQ(t, v, v)
	return v
}

// fault notes corrupt data that ends ahead bits further on. It jumps to "fail"
// unless the cursor is lenient.
func (r bitReader) fault(ahead int, name string) {
	c := param("c")
	asm.CMPB(at(c, layout.CursorFaulted), imm(0))
	asm.JNE(label(name + "_noted"))
	asm.MOVB(imm(1), at(c, layout.CursorFaulted))
	asm.MOVQ(r.position, at(c, layout.CursorFault))
	asm.ADDQ(imm(ahead), at(c, layout.CursorFault))
	asm.Label(name + "_noted")
	asm.CMPB(at(c, layout.CursorLenient), imm(0))
	asm.JEQ(label("fail"))
}

// symbol reads one code. One that the table lacks is a fault, and gives symbol 0.
func (r bitReader) symbol(table gpr, name string) gpr {
	symbol, length := asm.GP64(), asm.GP64()
	asm.MOVQ(r.bits, symbol)
	asm.SHRQ(imm(64-layout.QuickBits), symbol)
	asm.MOVBLZX(indexed(table, symbol, 2, layout.TableQuick), length.As32())
	asm.MOVBLZX(indexed(table, symbol, 2, layout.TableQuick+1), symbol.As32())
	asm.TESTL(length.As32(), length.As32())
	asm.JNZ(label(name + "_found"))
	asm.MOVQ(r.bits, symbol)
	asm.SHRQ(imm(48), symbol)
	asm.MOVL(operand.U32(layout.QuickBits), length.As32())
	asm.Label(name + "_longer")
	asm.INCL(length.As32())
	asm.CMPL(symbol.As32(), indexed(table, length, 4, layout.TableLimits))
	asm.JAE(label(name + "_longer"))
	asm.CMPL(length.As32(), imm(16))
	asm.JBE(label(name + "_valid"))
	r.fault(17, name)
	asm.XORL(symbol.As32(), symbol.As32())
	asm.JMP(label(name + "_found"))
	asm.Label(name + "_valid")
	asm.MOVL(length.As32(), symbol.As32())
	asm.NEGL(symbol.As32())
	asm.SHRXQ(symbol, r.bits, symbol)
	asm.ADDL(indexed(table, length, 4, layout.TableOffsets), symbol.As32())
	asm.MOVBLZX(symbol.As8(), symbol.As32())
	asm.MOVBLZX(indexed(table, symbol, 1, layout.TableSymbols), symbol.As32())
	asm.Label(name + "_found")
	r.skip(length)
	return symbol
}

// value reads a magnitude of the given size and extends it.
func (r bitReader) value(size gpr) gpr {
	v, negative := r.peek(size), asm.GP64()
	asm.MOVQ(r.bits, negative)
	asm.NOTQ(negative)
	asm.SARQ(imm(63), negative)
	asm.BZHIQ(size, negative, negative)
	asm.SUBQ(negative, v)
	r.skip(size)
	return v
}

// checkEnd jumps to "fail" if more bits were read than there are.
func (r bitReader) checkEnd() {
	asm.CMPQ(r.position, at(param("c"), layout.CursorEnd))
	asm.JA(label("fail"))
}

func zigzagTable() gpr {
	var order []byte
	for _, index := range zigzagOrder {
		order = append(order, byte(index))
	}
	table := asm.GP64()
	asm.LEAQ(data(order), table)
	return table
}

// storeAt stores a word at a place in zigzag order. It spoils place.
func storeAt(block, order, place, value gpr) {
	asm.MOVBLZX(indexed(order, place, 1, 0), place.As32())
	asm.MOVW(value.As16(), indexed(block, place, 2, 0))
}

// decodeSequential reads MCUs from..to-1, and returns the first that it did not finish.
func decodeSequential() {
	function("sequentialKernel", "func(c, data, units *byte, nUnits, from, to int, tables *byte) int")
	mcu, unitSlot, end := asm.AllocLocal(8), asm.AllocLocal(8), asm.AllocLocal(8)
	asm.MOVQ(param("from"), mcu)
	asm.MOVQ(element(param("units"), param("nUnits"), layout.UnitSize), end)
	r, order, unit := newBitReader(), zigzagTable(), asm.GP64()

	asm.Label("mcu")
	asm.Load(asm.Param("units"), unit)
	asm.Label("block")
	asm.MOVQ(unit, unitSlot)
	block, table := asm.GP64(), asm.GP64()
	asm.MOVQ(at(unit, layout.UnitStep), block)
	asm.IMULQ(mcu, block)
	asm.SHLQ(imm(7), block)
	asm.ADDQ(at(unit, layout.UnitBlocks), block)
	choose := func(field, offset int) {
		asm.MOVBLZX(at(unit, field), table.As32())
		asm.MOVQ(indexed(param("tables"), table, 8, offset), table)
	}

	choose(layout.UnitDCTable, 0)
	dc, plane := r.value(r.symbol(table, "dc")), asm.GP64()
	asm.MOVBLZX(at(unit, layout.UnitPlane), plane.As32())
	previous := indexed(param("c"), plane, 2, layout.CursorPrevious)
	asm.ADDW(previous, dc.As16())
	asm.MOVW(dc.As16(), previous)
	asm.MOVW(dc.As16(), at(block, 0))

	choose(layout.UnitACTable, layout.SetAC)
	next, shift, entry := asm.GP64(), asm.GP64(), asm.GP64()
	asm.MOVQ(at(table, layout.TableShift), shift)
	asm.MOVL(operand.U32(1), next.As32())
	field := func(offset int) gpr {
		v := asm.GP64()
		asm.MOVBLZX(indexed(table, entry, 8, offset), v.As32())
		return v
	}
	asm.Comment("The next entry is found in the bits at hand, while the refill is under way.")
	asm.Label("lookup")
	asm.SHRXQ(shift, r.bits, entry)
	r.fill()
	second := field(layout.ShortcutSecond)
	asm.ADDL(next.As32(), second.As32())
	asm.CMPL(second.As32(), imm(63))
	asm.JAE(label("single"))
	r.skip(field(layout.ShortcutLength))
	first, values := field(layout.ShortcutFirst), asm.GP64()
	asm.ADDL(next.As32(), first.As32())
	asm.MOVL(indexed(table, entry, 8, layout.ShortcutValues), values.As32())
	storeAt(block, order, first, values)
	asm.SHRL(imm(16), values.As32())
	storeAt(block, order, second, values)
	asm.ADDL(field(layout.ShortcutAdvance).As32(), next.As32())
	asm.CMPL(next.As32(), imm(64))
	asm.JB(label("lookup"))

	asm.Label("end")
	r.checkEnd()
	r.fill()
	asm.MOVQ(unitSlot, unit)
	asm.ADDQ(imm(layout.UnitSize), unit)
	asm.CMPQ(unit, end)
	asm.JB(label("block"))
	asm.INCQ(mcu)
	asm.CMPQ(param("to"), mcu)
	asm.JGT(label("mcu"))
	asm.Label("fail")
	asm.MOVQ(r.position, at(param("c"), layout.CursorPosition))
	result := asm.GP64()
	asm.MOVQ(mcu, result)
	asm.Store(result, asm.ReturnIndex(0))
	asm.RET()

	asm.Comment("A long code, or a block that is nearly full.")
	asm.Label("single")
	size := r.symbol(table, "ac")
	run := splitSymbol(size)
	asm.LEAQ(indexed(next, run, 1, 0), next)
	asm.JNZ(label("coefficient"))
	asm.CMPL(run.As32(), imm(15))
	asm.JNE(label("end"))
	asm.JMP(label("advance"))
	asm.Label("coefficient")
	asm.CMPL(next.As32(), imm(63))
	asm.JBE(label("inside"))
	r.fault(0, "run")
	asm.MOVL(operand.U32(63), next.As32())
	asm.Label("inside")
	v, place := r.value(size), asm.GP64()
	asm.MOVL(next.As32(), place.As32())
	storeAt(block, order, place, v)
	asm.Label("advance")
	asm.INCL(next.As32())
	asm.CMPL(next.As32(), imm(64))
	asm.JB(label("lookup"))
	asm.JMP(label("end"))
}
