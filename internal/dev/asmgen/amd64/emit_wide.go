package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"

// The layout of huffman's byteTables, which follow the codes in a codebook.
const (
	bookByteTables = layout.BookCodes + 4*4096
	pageSize       = 128 // what one permutation can look up
	pages          = 5
)

// lookUpCodes returns, for 64 tokens, each one's code at the top of a dword and
// its whole length at the bottom. Permutations of bytes are faster than a gather.
func lookUpCodes(book gpr, tokens [4]vec) (entries [4]vec) {
	// The order is the one that the unpacking at the end undoes.
	var order []int
	for i := range 64 {
		lane, field, vector, element := i/16, i/8%2, i/4%2, i%4
		order = append(order, 64*vector+16*lane+4*element+2+field)
	}
	a, b := pick(asm.VPERMI2B, bytesOf(order...), tokens[0], tokens[1]), pick(asm.VPERMI2B, bytesOf(order...), tokens[2], tokens[3])
	symbols, tables := apply(asm.VPUNPCKLQDQ, a, b), apply(asm.VPUNPCKHQDQ, a, b)

	asm.Comment("AC tables 0 and 1 have two pages each. All else shares the last.")
	const none = pageSize - 1
	starts := shuffle(load(bytesOf(0, 16, 32, 48, 0, 0, none, none, 64, none, none, none, none, none, none, none)), tables)
	page := shuffle(load(bytesOf(4, 4, 4, 4, 0, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4)), tables)
	upper := asm.K()
	asm.VPMOVB2M(symbols, upper)
	asm.VPADDB(bytesOf(1), page, upper, page)
	page = apply(asm.VPMINUB, page, bytesOf(pages-1))
	var onPage [pages]op
	for p := range onPage {
		onPage[p] = compare(asm.VPCMPEQB, page, bytesOf(p))
	}
	asm.VPMINUB(bytesOf(none), apply(asm.VPADDUSB, symbols, starts), onPage[pages-1], symbols)

	var found [3]vec // length, and the code's low and high byte
	for i := range found {
		found[i] = load(symbols)
		for p, mask := range onPage {
			table := at(book, bookByteTables+(i*pages+p)*pageSize)
			asm.VPERMI2B(table.Offset(64), load(table), mask, found[i])
		}
	}
	for h, unpack := range []func(...op){asm.VPUNPCKLBW, asm.VPUNPCKHBW} {
		both := zipWords(apply(unpack, found[0], zero()), apply(unpack, found[1], found[2]))
		copy(entries[2*h:], both[:])
	}
	return entries
}

// A bitStrings has a string of bits at the top of each qword.
type bitStrings struct{ bits, lengths vec }

func (a bitStrings) followedBy(b bitStrings) bitStrings {
	return bitStrings{or(a.bits, apply(asm.VPSRLVQ, b.bits, a.lengths)), apply(asm.VPADDQ, a.lengths, b.lengths)}
}

// joinPairs makes eight strings of sixteen tokens.
func joinPairs(tokens, entries vec) bitStrings {
	bits := or(and(entries, dwordsOf(-1<<16)), apply(asm.VPRORVD, and(tokens, dwordsOf(0xFFFF)), entries))
	first := bitStrings{apply(asm.VPSLLQ, bits, imm(32)), and(entries, dwordsOf(0xFF, 0))}
	return first.followedBy(bitStrings{and(bits, dwordsOf(0, -1)), apply(asm.VPSRLQ, and(entries, dwordsOf(0, 0xFF)), imm(32))})
}

// joinFours makes eight strings of sixteen pairs.
func joinFours(a, b bitStrings) bitStrings {
	var halves [2]bitStrings
	for h := range halves {
		order := repeated(8, []int{h, 2 + h, 4 + h, 6 + h, 8 + h, 10 + h, 12 + h, 14 + h})
		halves[h] = bitStrings{pick(asm.VPERMI2Q, order, a.bits, b.bits), pick(asm.VPERMI2Q, order, a.lengths, b.lengths)}
	}
	return halves[0].followedBy(halves[1])
}

// moveUp moves qwords up by n places, and fills in the last ones of before.
func moveUp(v, before vec, n int) vec {
	dst := asm.ZMM()
	asm.VALIGNQ(imm(8-n), before, v, dst)
	return dst
}

// emitWide packs tokens, of which there are at least 64, into bytes. It stops
// before a group that has a token with no code, or four that take over 56 bits.
//
// Each string of four tokens is shifted to its place in a byte, behind the bits
// that precede it there. The bytes that it completes are then pushed together.
func emitWide() {
	function("emitKernel512", "func(dst, tokens *byte, n int, book, pending *byte) (written, taken int)")
	dst, token, book, pending := param("dst"), param("tokens"), param("book"), param("pending")
	last := element(token, param("n"), 4)
	asm.SUBQ(imm(4*64), last)
	// Of the strings before: their bits at the bottom, the same with at least 8 bits, and where the last ends.
	tails, longTails := unary(asm.VPBROADCASTQ, at(pending, layout.BufferBits)), unary(asm.VPBROADCASTQ, at(pending, layout.BufferBits))
	position, none := unary(asm.VPBROADCASTQ, at(pending, layout.BufferCount)), zero()
	qwords := func(n int) mem { return repeated(8, []int{n}) }
	hold(dwordsOf(-1<<16), dwordsOf(0xFFFF), dwordsOf(0xFF, 0), dwordsOf(0, 0xFF), dwordsOf(0, -1))

	asm.Label("next")
	var tokens [4]vec
	for i := range tokens {
		tokens[i] = load(at(token, 64*i))
	}
	entries := lookUpCodes(book, tokens)
	for i := 0; i < 4; i += 2 {
		s := joinFours(joinPairs(tokens[i], entries[i]), joinPairs(tokens[i+1], entries[i+1]))
		tooLong := compare(asm.VPCMPGTQ, s.lengths, qwords(56))
		asm.KORTESTB(tooLong, tooLong)
		asm.JNZ(label("done"))

		ends := s.lengths
		for _, n := range []int{1, 2, 4} {
			ends = apply(asm.VPADDQ, ends, moveUp(ends, none, n))
		}
		offsets := and(apply(asm.VPADDQ, apply(asm.VPSUBQ, ends, s.lengths), position), qwords(7))
		asm.VPADDQ(apply(asm.VPERMQ, load(qwords(7)), ends), position, position)

		tail := apply(asm.VPROLVQ, s.bits, s.lengths)
		longTail := moveUp(tail, tails, 1)
		asm.VPSHLDVQ(s.lengths, s.bits, longTail)
		asm.VPSHRDVQ(offsets, moveUp(longTail, longTails, 1), s.bits)
		store(tail, tails)
		store(longTail, longTails)

		filled := shuffle(apply(asm.VPADDQ, offsets, s.lengths), repeated(8, []int{0, 0x0808080808080808}))
		complete := compare(asm.VPCMPGTB, filled, bytesOf(7, 15, 23, 31, 39, 47, 55, 63))
		storeChosen(dst, shuffle(s.bits, bytesOf(7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8)), complete)
		asm.ADDQ(imm(4*32), token)
	}
	asm.CMPQ(token, last)
	asm.JBE(label("next"))

	asm.Label("done")
	asm.VMOVQ(moveUp(longTails, longTails, 1).AsX(), at(pending, layout.BufferBits))
	asm.VMOVQ(and(position, qwords(7)).AsX(), at(pending, layout.BufferCount))
	returnProgress(dst, token)
	ret()
}

// stuffWide moves n bytes, a multiple of 32, down by shift bits, and stuffs them.
// It reads the byte before the first.
func stuffWide() {
	function("stuffKernel512", "func(dst, src *byte, n, shift int) (written int)")
	dst, src, n, shift := param("dst"), param("src"), param("n"), unary(asm.VPBROADCASTW, param("shift").As32())
	low, ones := load(wordsOf(0xFF)), load(wordsOf(-1))
	asm.Label("next")
	before := apply(asm.VPSLLW, unary(asm.VPMOVZXBW, at(src, -1)), imm(8))
	words := and(apply(asm.VPSRLVW, or(before, unary(asm.VPMOVZXBW, at(src, 0))), shift), low)
	asm.Comment("Each byte now has a zero after it, which stays only after 0xFF.")
	storeChosen(dst, words, compare(asm.VPCMPEQB, or(apply(asm.VPSLLW, words, imm(8)), low), ones))
	asm.ADDQ(imm(32), src)
	asm.SUBQ(imm(32), n)
	asm.JNZ(label("next"))
	asm.SUBQ(param("dst"), dst)
	asm.Store(dst, asm.Return("written"))
	ret()
}
