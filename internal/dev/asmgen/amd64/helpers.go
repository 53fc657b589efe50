package main

import (
	"encoding/binary"
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vec = reg.VecVirtual
	gpr = reg.GPVirtual
	op  = operand.Op
	mem = operand.Mem
)

// wide reports whether the kernel being written is for AVX-512.
func wide() bool { return vectorBytes == 64 }

// lanes returns the number of 128-bit lanes in a vector.
func lanes() int { return vectorBytes / 16 }

// vector returns a fresh register of the current width.
func vector() vec {
	if wide() {
		return asm.ZMM()
	}
	return asm.YMM()
}

// kernelName returns the name of a kernel that is written in both widths.
func kernelName(name string) string {
	if wide() {
		return name + "512"
	}
	return name
}

// function starts a kernel. Pointers are typed *byte here; the Go
// declarations beside the output have the real types.
func function(name, signature string) {
	held = map[op]vec{}
	asm.Function(name)
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr(signature)
}

func param(name string) gpr {
	r := asm.GP64()
	asm.Load(asm.Param(name), r)
	return r
}

func ret() {
	asm.VZEROUPPER()
	asm.RET()
}

func imm(n int) op {
	switch {
	case n < 0:
		return operand.I32(n)
	case n < 128:
		return operand.U8(n)
	}
	return operand.U32(n)
}

// selector is the control byte of a shuffle.
func selector(n uint8) op { return operand.U8(n) }

func label(name string) op { return operand.LabelRef(name) }

func at(base reg.Register, offset int) mem { return mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register, scale, offset int) mem {
	return mem{Base: base, Index: index, Scale: uint8(scale), Disp: offset}
}

// sweep runs body for i = 0, step, ... over n >= step items. The last round is
// moved back to end at n, so there is no tail; body must bear repeating.
func sweep(n gpr, step int, body func(i gpr)) {
	i := asm.GP64()
	asm.XORL(i.As32(), i.As32())
	asm.SUBQ(imm(step), n)
	asm.Label("next")
	body(i)
	asm.ADDQ(imm(step), i)
	asm.CMPQ(i, n)
	asm.JLE(label("next"))
	asm.SUBQ(imm(step), i)
	asm.CMPQ(i, n)
	asm.MOVQ(n, i)
	asm.JLT(label("next"))
}

// constants finds the data that the current file already holds.
var constants map[string]mem

// data returns read-only memory holding b, whose length is a multiple of 8.
func data(b []byte) mem {
	if m, ok := constants[string(b)]; ok {
		return m
	}
	m := asm.StaticGlobal(fmt.Sprintf("k%d", len(constants)))
	asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := 0; i < len(b); i += 8 {
		asm.AddDatum(i, operand.U64(binary.LittleEndian.Uint64(b[i:])))
	}
	constants[string(b)] = m
	return m
}

// repeated returns a vector of elements of the given size, repeating values.
func repeated(size int, values []int) mem {
	var b []byte
	for i := range vectorBytes / size {
		for shift := range size {
			b = append(b, byte(values[i%len(values)]>>(8*shift)))
		}
	}
	return data(b)
}

func bytesOf(values ...int) mem  { return repeated(1, values) }
func wordsOf(values ...int) mem  { return repeated(2, values) }
func dwordsOf(values ...int) mem { return repeated(4, values) }

// held has the constants that the current kernel keeps in registers.
var held map[op]vec

// hold loads constants once, where reading them each time would outnumber the arithmetic.
func hold(constants ...mem) {
	for _, m := range constants {
		held[m] = load(m)
	}
}

func inRegister(o op) op {
	if v, ok := held[o]; ok {
		return v
	}
	return o
}

// The functions below return their result in a fresh register and take their
// operands in reading order, so that a kernel reads as a formula.

func unary(instruction func(...op), a op) vec {
	dst := vector()
	instruction(a, dst)
	return dst
}

func apply(instruction func(...op), a, b op) vec {
	dst := vector()
	instruction(inRegister(b), a, dst)
	return dst
}

// plain is apply for the instructions that have no masked form.
func plain(instruction func(b, a, dst op), a, b op) vec {
	dst := vector()
	instruction(inRegister(b), a, dst)
	return dst
}

func load(m op) vec {
	dst := vector()
	store(m, dst)
	return dst
}

// store moves a whole vector.
func store(v, to op) {
	if wide() {
		asm.VMOVDQU64(v, to)
		return
	}
	asm.VMOVDQU(v, to)
}

// bitwise applies the instruction of the current width: AVX-512 renamed these.
func bitwise(avx2 func(b, a, dst op), avx512 func(...op), a, b op) vec {
	if wide() {
		return apply(avx512, a, b)
	}
	return plain(avx2, a, b)
}

// loadLanes fills each lane, from the lowest, with 16 bytes from its own address.
func loadLanes(from ...mem) vec {
	dst := loadTwice(from[0])
	for i, m := range from[1:] {
		if wide() {
			asm.VINSERTI32X4(selector(uint8(i+1)), m, dst, dst)
		} else {
			asm.VINSERTI128(selector(1), m, dst, dst)
		}
	}
	return dst
}

// loadTwice puts the same 16 bytes into every lane.
func loadTwice(m mem) vec {
	dst := vector()
	if wide() {
		asm.VBROADCASTI32X4(m, dst)
	} else {
		asm.VBROADCASTI128(m, dst)
	}
	return dst
}

// storeLanes writes each lane, from the lowest, to its own address.
func storeLanes(v vec, to ...mem) {
	if wide() {
		for i, m := range to {
			asm.VEXTRACTI32X4(selector(uint8(i)), v, m)
		}
		return
	}
	asm.VMOVDQU(v.AsX(), to[0])
	asm.VEXTRACTI128(selector(1), v, to[1])
}

// sequence returns f(0) to f(n-1).
func sequence(n int, f func(i int) int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// joinLanes returns the low lanes of a and b, and their high lanes. It is for AVX2 only.
func joinLanes(a, b vec) (low, high vec) {
	low, high = vector(), vector()
	asm.VPERM2I128(selector(0x20), b, a, low)
	asm.VPERM2I128(selector(0x31), b, a, high)
	return low, high
}

// unzipQuads reorders 64-bit quarters to 0 2 1 3, undoing a pack's lane split. It is for AVX2 only.
func unzipQuads(v vec) vec { return apply(asm.VPERMQ, v, selector(0xD8)) }

func permuteDwords(v vec, order ...int) vec {
	indexes, ok := held[dwordsOf(order...)]
	if !ok {
		indexes = load(dwordsOf(order...))
	}
	return apply(asm.VPERMD, indexes, v)
}

func and(a, b op) vec             { return bitwise(asm.VPAND, asm.VPANDD, a, b) }
func or(a, b op) vec              { return bitwise(asm.VPOR, asm.VPORD, a, b) }
func xor(a, b op) vec             { return bitwise(asm.VPXOR, asm.VPXORD, a, b) }
func add16(a, b op) vec           { return apply(asm.VPADDW, a, b) }
func sub16(a, b op) vec           { return apply(asm.VPSUBW, a, b) }
func add32(a, b op) vec           { return apply(asm.VPADDD, a, b) }
func sub32(a, b op) vec           { return apply(asm.VPSUBD, a, b) }
func shr16(a op, n int) vec       { return apply(asm.VPSRLW, a, imm(n)) }
func shr32(a op, n int) vec       { return apply(asm.VPSRLD, a, imm(n)) }
func sar32(a op, n int) vec       { return apply(asm.VPSRAD, a, imm(n)) }
func shl32(a op, n int) vec       { return apply(asm.VPSLLD, a, imm(n)) }
func shuffle(a, b op) vec         { return apply(asm.VPSHUFB, a, b) }
func packWords(a, b op) vec       { return apply(asm.VPACKSSDW, a, b) }
func packBytes(a, b op) vec       { return apply(asm.VPACKUSWB, a, b) }
func dot(a op, w ...int) vec      { return apply(asm.VPMADDWD, a, wordsOf(w...)) }
func dotBytes(a op, w ...int) vec { return apply(asm.VPMADDUBSW, a, bytesOf(w...)) }

// zipWords interleaves the words of a and b: in each lane, the first four
// pairs and the last four.
func zipWords(a, b op) [2]vec {
	return [2]vec{apply(asm.VPUNPCKLWD, a, b), apply(asm.VPUNPCKHWD, a, b)}
}

func zero() vec {
	v := vector()
	if wide() {
		asm.VPXORD(v, v, v)
	} else {
		asm.VPXOR(v, v, v)
	}
	return v
}

// sum adds vectors with the given addition.
func sum(add func(a, b op) vec, terms ...vec) vec {
	total := terms[0]
	for _, term := range terms[1:] {
		total = add(total, term)
	}
	return total
}
