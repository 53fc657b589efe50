package main

import "github.com/mmcloughlin/avo/operand"

// The offsets in package tune's search, and in one of its nodes.
const (
	searchBits    = 4 * 16
	searchEOB     = searchBits + 4*16*64
	searchEmpty   = searchEOB + 4
	searchPerStep = searchEmpty + 4
	searchLow     = searchPerStep + 2*4*64
	searchHigh    = searchLow + 4*64
	searchErasure = searchHigh + 4*64
	searchNodes   = searchErasure + 4*64

	nodeCost, nodePlace, nodeFrom, nodeValue = 0, 4, 5, 6
)

// A pathSearch writes package tune's search.choose. It works on one number at a
// time: it gains by keeping all in registers, and by choosing without branches.
type pathSearch struct {
	search, order, block, exact gpr
	newest, oldest              gpr // nodes
}

func (p *pathSearch) node(i gpr, field int) mem { return indexed(p.search, i, 8, searchNodes+field) }

func scalar(instruction func(...op), a vec, b op) vec {
	dst := asm.XMM()
	instruction(b, a, dst)
	return dst
}

func loadScalar(m mem) vec {
	dst := asm.XMM()
	asm.VMOVSS(m, dst)
	return dst
}

func scalarOf(whole gpr) vec {
	dst := asm.XMM()
	asm.VMOVD(whole.As32(), dst)
	asm.VCVTDQ2PS(dst, dst)
	return dst
}

func loadUnsignedByte(m mem) gpr {
	r := asm.GP64()
	asm.MOVBLZX(m, r.As32())
	return r
}

// loadAbsolute returns the magnitude of a coefficient.
func loadAbsolute(m mem) gpr {
	v, negated := asm.GP64(), asm.GP64()
	asm.MOVWLSX(m, v.As32())
	asm.MOVL(v.As32(), negated.As32())
	asm.NEGL(negated.As32())
	asm.CMOVLGT(negated.As32(), v.As32())
	return v
}

func trellis() {
	function("chooseKernel", "func(s, blocks, exact, weights *byte, stride int, masks *byte, n int)")
	p := pathSearch{search: param("s"), order: asm.GP64(), block: param("blocks"), exact: param("exact"), newest: asm.GP64(), oldest: asm.GP64()}
	order := make([]byte, 64)
	for place, i := range zigzagOrder {
		order[place] = byte(i)
	}
	asm.LEAQ(data(order), p.order)
	done := asm.AllocLocal(8)
	asm.MOVQ(operand.U32(0), done)

	asm.Label("block")
	// The next call's blocks come from memory while these are searched.
	for line := range 2 {
		asm.PREFETCHT0(at(p.block, 32*128+64*line))
		asm.PREFETCHT0(at(p.exact, 32*128+64*line))
	}
	i, places := asm.GP64(), param("masks")
	asm.MOVQ(done, i)
	asm.MOVQ(indexed(places, i, 8, 0), places)
	asm.ANDQ(operand.I8(-2), places)
	asm.JZ(label("chosen"))
	asm.IMULQ(param("stride"), i)
	weights := param("weights")
	p.advance(places, loadScalar(indexed(weights, i, 1, 4)), loadScalar(indexed(weights, i, 1, 8)))
	p.retrace(p.cheapestEnd())

	asm.Label("chosen")
	asm.ADDQ(imm(128), p.block)
	asm.ADDQ(imm(128), p.exact)
	asm.INCQ(done)
	asm.CMPQ(param("n"), done)
	asm.JGT(label("block"))
	asm.RET()
}

// advance makes a node for each of the places.
func (p *pathSearch) advance(places gpr, lowWeight, highWeight vec) {
	asm.XORL(p.newest.As32(), p.newest.As32())
	asm.XORL(p.oldest.As32(), p.oldest.As32())

	asm.Label("place")
	place := asm.GP64()
	asm.TZCNTQ(places, place)
	byPlace := func(table int) mem { return indexed(p.search, place, 4, table) }
	i := loadUnsignedByte(indexed(p.order, place, 1, 0))
	value, most := loadAbsolute(indexed(p.block, i, 2, 0)), asm.GP32()
	asm.MOVL(operand.U32(1023), most)
	asm.CMPL(value.As32(), most)
	asm.CMOVLGT(most, value.As32())
	asm.MOVW(operand.U16(0), indexed(p.block, i, 2, 0))
	x := scalar(asm.VMULSS, scalarOf(loadAbsolute(indexed(p.exact, i, 2, 0))), byPlace(searchPerStep))
	price := scalar(asm.VADDSS, scalar(asm.VMULSS, lowWeight, byPlace(searchLow)), scalar(asm.VMULSS, highWeight, byPlace(searchHigh)))
	dropped := scalar(asm.VMULSS, scalar(asm.VMULSS, x, x), byPlace(searchErasure))
	gainAt := func(off vec) vec {
		return scalar(asm.VMULSS, price, scalar(asm.VSUBSS, dropped, scalar(asm.VMULSS, off, off)))
	}
	off := scalar(asm.VSUBSS, x, scalarOf(value))
	gain := gainAt(off)
	asm.MOVB(place.As8(), p.node(p.newest, 8+nodePlace))
	cost, from := p.extend("rounded", place, value, gain)
	asm.MOVB(from.As8(), p.node(p.newest, 8+nodeFrom))
	asm.MOVW(value.As16(), p.node(p.newest, 8+nodeValue))

	// One less is tried for 2, 4, 8 and so on. One test finds those: 1 is the only value that borrows.
	test, less := asm.GP64(), asm.GP64()
	asm.BLSRL(value.As32(), test.As32())
	asm.CMPL(value.As32(), imm(2))
	asm.ADCL(imm(0), test.As32())
	asm.JNZ(label("keep"))
	asm.LEAQ(at(value, -1), less)
	lessCost, lessFrom := p.extend("less", place, less, gainAt(scalar(asm.VADDSS, off, floats(1))))
	asm.VUCOMISS(lessCost, cost)
	asm.JLS(label("keep"))
	asm.VMOVAPS(lessCost, cost)
	asm.MOVB(lessFrom.As8(), p.node(p.newest, 8+nodeFrom))
	asm.DECW(p.node(p.newest, 8+nodeValue))

	asm.Label("keep")
	asm.INCQ(p.newest)
	asm.VMOVSS(cost, p.node(p.newest, nodeCost))
	const mostBits = 28
	asm.VUCOMISS(floats(mostBits), gain)
	asm.CMOVQHI(p.newest, p.oldest)
	asm.BLSRQ(places, places)
	asm.JNZ(label("place"))
}

// extend returns the cost of the cheapest way to put a value at a place, and the node that it comes from.
func (p *pathSearch) extend(name string, place, value gpr, gain vec) (cost vec, from gpr) {
	// byRun points at the bits for a run from place 0.
	byRun := asm.GP64()
	asm.BSRL(value.As32(), byRun.As32())
	asm.SHLL(imm(6), byRun.As32())
	asm.ADDQ(place, byRun)
	asm.LEAQ(indexed(p.search, byRun, 4, searchBits+4*64-4), byRun)
	through := func(j gpr) vec {
		before := loadUnsignedByte(p.node(j, nodePlace))
		asm.NEGQ(before)
		return scalar(asm.VADDSS, loadScalar(p.node(j, nodeCost)), indexed(byRun, before, 4, 0))
	}
	j, from, least := asm.GP64(), asm.GP64(), loadScalar(floats(1e30))
	asm.MOVQ(p.oldest, j)
	asm.MOVQ(j, from)
	asm.Label(name)
	keepCheaper(least, from, through(j), j)
	asm.INCQ(j)
	asm.CMPQ(j, p.newest)
	asm.JLE(label(name))
	return scalar(asm.VSUBSS, least, gain), from
}

// keepCheaper sets least and best to cost and j, if that cost is lower.
func keepCheaper(least vec, best gpr, cost vec, j gpr) {
	asm.VUCOMISS(cost, least)
	asm.CMOVQHI(j, best)
	asm.VMINSS(cost, least, least)
}

// cheapestEnd returns the node that is best to end the block with.
func (p *pathSearch) cheapestEnd() gpr {
	last, j, least := asm.GP64(), asm.GP64(), loadScalar(floats(1e30))
	asm.MOVQ(p.oldest, j)
	asm.MOVQ(j, last)
	asm.TESTQ(j, j)
	asm.JNZ(label("end"))
	asm.VMOVSS(at(p.search, searchEmpty), least)
	asm.INCQ(j)
	asm.Label("end")
	cost := loadScalar(p.node(j, nodeCost))
	asm.CMPB(p.node(j, nodePlace), imm(63))
	asm.JEQ(label("full"))
	asm.VADDSS(at(p.search, searchEOB), cost, cost)
	asm.Label("full")
	keepCheaper(least, last, cost, j)
	asm.INCQ(j)
	asm.CMPQ(j, p.newest)
	asm.JLE(label("end"))
	return last
}

// retrace writes the values on the path to a node, with their signs.
func (p *pathSearch) retrace(last gpr) {
	asm.TESTQ(last, last)
	asm.JZ(label("chosen"))
	asm.Label("back")
	i := loadUnsignedByte(indexed(p.order, loadUnsignedByte(p.node(last, nodePlace)), 1, 0))
	sign, value := asm.GP32(), asm.GP32()
	asm.MOVWLSX(indexed(p.exact, i, 2, 0), sign)
	asm.SARL(imm(31), sign)
	asm.MOVWLZX(p.node(last, nodeValue), value)
	asm.XORL(sign, value)
	asm.SUBL(sign, value)
	asm.MOVW(value.As16(), indexed(p.block, i, 2, 0))
	asm.MOVBLZX(p.node(last, nodeFrom), last.As32())
	asm.TESTQ(last, last)
	asm.JNZ(label("back"))
}
