package main

import (
	"fmt"
	"strings"
)

// The encodings here follow the classes of "Advanced SIMD" in Arm's A64 manual.

// A size is the width of a lane. Instructions that widen or narrow go by the narrow one.
type size uint32

const (
	b8 size = iota
	h16
	s32
	d64
)

// arrangement names the lanes of a whole register, or of its low half.
func (s size) arrangement(whole bool) string {
	bytes := 8
	if whole {
		bytes = 16
	}
	return fmt.Sprintf("%d%c", bytes>>s, "bhsd"[s])
}

// An instruction is a mnemonic, and the bits that tell it from others: 29 (U) and the opcode.
type instruction struct {
	name string
	bits uint32
}

const q, u = 1 << 30, 1 << 29

// word adds an encoded instruction. The registers are Rd, Rn and Rm, as in its operands: @ for a vector, and % for 32 bits of one.
func word(bits uint32, name, operands string, registers ...vec) vec {
	lines = append(lines, line{registers, func(numbers []int) string {
		encoded, text := bits, operands
		for i, n := range numbers {
			encoded |= uint32(n) << []int{0, 5, 16}[i]
			at := strings.IndexAny(text, "@%")
			text = text[:at] + map[byte]string{'@': "v", '%': "s"}[text[at]] + fmt.Sprint(n) + text[at+1:]
		}
		return fmt.Sprintf("WORD $0x%08x // %s %s", encoded, name, text)
	}})
	return registers[0]
}

// A lanewise instruction takes two whole registers and gives one, all alike.
type lanewise instruction

var (
	add      = lanewise{"add", 0x208400}
	sub      = lanewise{"sub", u | 0x208400}
	mul      = lanewise{"mul", 0x209C00}
	mla      = lanewise{"mla", 0x209400} // adds to its destination
	sqadd    = lanewise{"sqadd", 0x200C00}
	uqsub    = lanewise{"uqsub", u | 0x202C00}
	umax     = lanewise{"umax", u | 0x206400}
	umaxp    = lanewise{"umaxp", u | 0x20A400}
	uqadd    = lanewise{"uqadd", u | 0x200C00}
	cmeq     = lanewise{"cmeq", u | 0x208C00}
	cmgt     = lanewise{"cmgt", 0x203400}
	cmhi     = lanewise{"cmhi", u | 0x203400}
	cmtst    = lanewise{"cmtst", 0x208C00}
	ushl     = lanewise{"ushl", u | 0x204400}
	srshl    = lanewise{"srshl", 0x205400}
	addp     = lanewise{"addp", 0x20BC00}
	sqrdmulh = lanewise{"sqrdmulh", u | 0x20B400}
	and      = lanewise{"and", 0x201C00} // the four logical ones take b8
	bic      = lanewise{"bic", 0x601C00}
	orr      = lanewise{"orr", 0xA01C00}
	eor      = lanewise{"eor", u | 0x201C00}
	uzp1     = lanewise{"uzp1", 0x1800}
	trn1     = lanewise{"trn1", 0x2800}
	zip1     = lanewise{"zip1", 0x3800}
	uzp2     = lanewise{"uzp2", 0x5800}
	trn2     = lanewise{"trn2", 0x6800}
	zip2     = lanewise{"zip2", 0x7800}
)

func (i lanewise) into(dst vec, s size, a, b vec) vec {
	return word(0x0E000000|q|uint32(s)<<22|i.bits, i.name, strings.ReplaceAll("@.T, @.T, @.T", "T", s.arrangement(true)), dst, a, b)
}

func (i lanewise) of(s size, a, b vec) vec { return i.into(fresh(), s, a, b) }

// halfOf returns what selects the low half of a register, or the high one.
func halfOf(half int) (bit uint32, suffix string) { return uint32(half) * q, []string{"", "2"}[half] }

// A widening instruction takes half of two registers, and gives lanes of twice the size.
type widening instruction

var (
	uaddl = widening{"uaddl", u}
	usubl = widening{"usubl", u | 0x2000}
	umull = widening{"umull", u | 0xC000}
	umlal = widening{"umlal", u | 0x8000} // adds to its destination
	smull = widening{"smull", 0xC000}
	smlal = widening{"smlal", 0x8000} // likewise
)

func (i widening) into(dst vec, s size, half int, a, b vec) vec {
	bit, suffix := halfOf(half)
	operands := fmt.Sprintf("@.%s, @.%s, @.%[2]s", (s + 1).arrangement(true), s.arrangement(half == 1))
	return word(0x0E200000|bit|uint32(s)<<22|i.bits, i.name+suffix, operands, dst, a, b)
}

func (i widening) of(s size, half int, a, b vec) vec { return i.into(fresh(), s, half, a, b) }

// A term is a register of 16-bit lanes, times one lane of a fixed register.
type term struct {
	value, weights vec
	lane           int
	negative       bool
}

// multiplyAdd adds a term to a sum for half of the lanes, in 32 bits. If the sum is none, the term must be positive.
func multiplyAdd(sum vec, signed bool, half int, t term) vec {
	i := instruction{"mlal", 0x2000}
	if sum == none {
		i, sum = instruction{"mull", 0xA000}, fresh()
	} else if t.negative {
		i = instruction{"mlsl", 0x6000}
	}
	i.name = "s" + i.name
	if !signed {
		i.name, i.bits = "u"+i.name[1:], i.bits|u
	}
	bit, suffix := halfOf(half)
	lane := uint32(t.lane&3<<20 | t.lane>>2<<11)
	return word(0x0F400000|bit|i.bits|lane, i.name+suffix, fmt.Sprintf("@.4s, @.%s, @.h[%d]", h16.arrangement(half == 1), t.lane), sum, t.value, t.weights)
}

func dotProduct(signed bool, half int, terms ...term) vec {
	sum := none
	for _, t := range terms {
		sum = multiplyAdd(sum, signed, half, t)
	}
	return sum
}

// addWide adds half of some bytes to words.
func addWide(words vec, half int, bytes vec) vec {
	bit, suffix := halfOf(half)
	return word(0x2E201000|bit, "uaddw"+suffix, "@.8h, @.8h, @."+b8.arrangement(half == 1), fresh(), words, bytes)
}

// A highNarrowing instruction adds or subtracts, and puts the high half of each lane into half a register.
type highNarrowing instruction

var addhn, subhn = highNarrowing{"addhn", 0x4000}, highNarrowing{"subhn", 0x6000}

func (i highNarrowing) into(dst vec, s size, half int, a, b vec) vec {
	bit, suffix := halfOf(half)
	operands := fmt.Sprintf("@.%s, @.%s, @.%[2]s", s.arrangement(half == 1), (s + 1).arrangement(true))
	return word(0x0E200000|bit|uint32(s)<<22|i.bits, i.name+suffix, operands, dst, a, b)
}

// A unary instruction takes one whole register.
type unary instruction

var abs, cls, clz, cnt = unary{"abs", 0xB800}, unary{"cls", 0x4800}, unary{"clz", u | 0x4800}, unary{"cnt", 0x5800}

func (i unary) of(s size, a vec) vec {
	return word(0x4E200000|uint32(s)<<22|i.bits, i.name, strings.ReplaceAll("@.T, @.T", "T", s.arrangement(true)), fresh(), a)
}

// A shifting instruction moves each lane by a constant.
type shifting struct {
	instruction
	left bool
}

var (
	shl   = shifting{instruction{"shl", 0x5400}, true}
	sli   = shifting{instruction{"sli", u | 0x5400}, true} // keeps its destination's low bits
	sqshl = shifting{instruction{"sqshl", 0x7400}, true}
	sshr  = shifting{instruction{"sshr", 0x0400}, false}
	srshr = shifting{instruction{"srshr", 0x2400}, false}
	ssra  = shifting{instruction{"ssra", 0x1400}, false}     // adds to its destination
	usra  = shifting{instruction{"usra", u | 0x1400}, false} // likewise
)

func (i shifting) into(dst vec, s size, a vec, n int) vec {
	amount := 16<<s - n
	if i.left {
		amount = 8<<s + n
	}
	return word(0x4F000000|uint32(amount)<<16|i.bits, i.name, fmt.Sprintf("@.%s, @.%[1]s, #%d", s.arrangement(true), n), dst, a)
}

func (i shifting) of(s size, a vec, n int) vec { return i.into(fresh(), s, a, n) }

// extract returns 16 bytes of a and then b, from byte n on.
func extract(a, b vec, n int) vec {
	return word(0x6E000000|uint32(n)<<11, "ext", fmt.Sprint("@.16b, @.16b, @.16b, #", n), fresh(), a, b)
}

// addPairs adds neighbouring bytes to a sum in words, which may be none.
func addPairs(sum, a vec) vec {
	if sum == none {
		return word(0x6E202800, "uaddlp", "@.8h, @.16b", fresh(), a)
	}
	return word(0x6E206800, "uadalp", "@.8h, @.16b", sum, a)
}

// widen turns half of the bytes into words.
func widen(half int, a vec) vec {
	bit, suffix := halfOf(half)
	return word(0x2F08A400|bit, "uxtl"+suffix, "@.8h, @."+b8.arrangement(half == 1), fresh(), a)
}

// widenSigned turns the low bytes into signed words.
func widenSigned(a vec) vec { return word(0x0F08A400, "sxtl", "@.8h, @.8b", fresh(), a) }

// A narrowing instruction shifts lanes right, and puts them into half a register.
// With no shift, it has another name and encoding.
type narrowing struct{ shifting, plain instruction }

var (
	truncating      = narrowing{instruction{"shrn", 0x8400}, instruction{"xtn", 0x2800}}
	rounding        = narrowing{shifting: instruction{"rshrn", 0x8C00}}
	roundSaturating = narrowing{shifting: instruction{"sqrshrn", 0x9C00}}
	roundClipping   = narrowing{shifting: instruction{"sqrshrun", u | 0x8C00}}
	saturating      = narrowing{instruction{"sqshrn", 0x9400}, instruction{"sqxtn", 0x4800}}
	clipping        = narrowing{instruction{"sqshrun", u | 0x8400}, instruction{"sqxtun", u | 0x2800}} // signed to unsigned
)

// half fills half of dst. Filling the low half clears the high one.
func (n narrowing) half(dst vec, s size, shift, half int, source vec) {
	bit, suffix := halfOf(half)
	operands := fmt.Sprintf("@.%s, @.%s", s.arrangement(half == 1), (s + 1).arrangement(true))
	if shift == 0 {
		word(0x0E210000|bit|uint32(s)<<22|n.plain.bits, n.plain.name+suffix, operands, dst, source)
	} else {
		word(0x0F000000|bit|uint32(16<<s-shift)<<16|n.shifting.bits, n.shifting.name+suffix, fmt.Sprint(operands, ", #", shift), dst, source)
	}
}

// into fills dst from one register or two, which it asks for in turn.
func (n narrowing) into(dst vec, s size, shift, halves int, source func(half int) vec) vec {
	for half := range halves {
		n.half(dst, s, shift, half, source(half))
	}
	return dst
}

func (n narrowing) of(s size, shift int, source func(half int) vec) vec {
	return n.into(fresh(), s, shift, 2, source)
}

// low narrows one register of words into 8 bytes.
func (n narrowing) low(shift int, a vec) vec {
	return n.into(fresh(), b8, shift, 1, func(int) vec { return a })
}

// lookUp picks bytes out of one register, or out of four fixed ones.
func lookUp(table vec, registers int, indexes vec) vec {
	list := "{@.16b}"
	if registers > 1 {
		list = fmt.Sprintf("{@.16b-v%d.16b}", int(table)+registers-1)
	}
	return word(0x4E000000|uint32(registers-1)<<13, "tbl", "@.16b, "+list+", @.16b", fresh(), table, indexes)
}
