package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"

// emit packs tokens into bytes, four at a time while they fit into a register.
// It stops before a token that has no code.
func emit() {
	function("emitKernel", "func(dst, tokens *byte, n int, book, pending *byte) (written, taken int)")
	dst, token, book := param("dst"), param("tokens"), param("book")
	end := element(token, param("n"), 4)
	pending, bits, count := param("pending"), asm.GP64(), asm.GP64()
	asm.MOVQ(at(pending, layout.BufferBits), bits)
	asm.MOVQ(at(pending, layout.BufferCount), count)

	lookup := func(i int) (code, length gpr) {
		code, length = asm.GP64(), asm.GP64()
		asm.MOVWLZX(at(token, 4*i+2), length.As32())
		asm.MOVWLZX(at(token, 4*i), code.As32())
		asm.ORL(indexed(book, length, 4, layout.BookCodes), code.As32())
		asm.MOVBLZX(indexed(book, length, 1, layout.BookLengths), length.As32())
		return code, length
	}
	join := func(code, length, nextCode, nextLength gpr) {
		asm.SHLXQ(nextLength, code, code)
		asm.ORQ(nextCode, code)
		asm.ADDQ(nextLength, length)
	}
	// flush always stores 8 bytes, and advances by those that are complete.
	flush := func(tokens int) {
		t := asm.GP64()
		asm.MOVQ(count, t)
		asm.NEGQ(t)
		asm.SHLXQ(t, bits, t)
		asm.BSWAPQ(t)
		asm.MOVQ(t, at(dst, 0))
		asm.MOVQ(count, t)
		asm.SHRQ(imm(3), t)
		asm.ADDQ(t, dst)
		asm.ANDL(imm(7), count.As32())
		asm.ADDQ(imm(4*tokens), token)
	}

	asm.SUBQ(imm(16), end)
	asm.Label("check")
	asm.CMPQ(token, end)
	asm.JA(label("one"))
	asm.Label("four")
	asm.PREFETCHT0(at(token, 1024)) // they may be in another core's cache
	code, length := lookup(0)
	for i := 1; i < 4; i++ {
		nextCode, nextLength := lookup(i)
		join(code, length, nextCode, nextLength)
	}
	asm.CMPQ(length, imm(56))
	asm.JA(label("one"))
	join(bits, count, code, length)
	flush(4)
	asm.CMPQ(token, end)
	asm.JBE(label("four"))

	asm.Label("one")
	last := asm.GP64()
	asm.LEAQ(at(end, 16), last)
	asm.CMPQ(token, last)
	asm.JAE(label("done"))
	code, length = lookup(0)
	asm.CMPQ(length, imm(56))
	asm.JA(label("done"))
	join(bits, count, code, length)
	flush(1)
	asm.JMP(label("check"))

	asm.Label("done")
	pending = param("pending")
	asm.MOVQ(bits, at(pending, layout.BufferBits))
	asm.MOVQ(count, at(pending, layout.BufferCount))
	returnProgress(dst, token)
	asm.RET()
}

// returnProgress returns how far the two pointers have come.
func returnProgress(dst, token gpr) {
	asm.SUBQ(param("dst"), dst)
	asm.Store(dst, asm.Return("written"))
	asm.SUBQ(param("tokens"), token)
	asm.SHRQ(imm(2), token)
	asm.Store(token, asm.Return("taken"))
}

// shiftBytes moves n bytes, a multiple of 32, down by 1 to 7 bits. It reads the
// byte before the first.
func shiftBytes() {
	function("shiftKernel", "func(dst, src *byte, n, shift int)")
	dst, src, shift, up, down := param("dst"), param("src"), param("shift"), asm.XMM(), asm.XMM()
	asm.VMOVQ(shift, down)
	asm.NEGQ(shift)
	asm.ADDQ(imm(8), shift)
	asm.VMOVQ(shift, up)
	// There is no shift of bytes, so what comes in from a word's other byte is masked off.
	own := unary(asm.VPBROADCASTB, apply(asm.VPSRLW, load(wordsOf(0xFF)), down).AsX())
	sweep(param("n"), 32, func(i gpr) {
		low := and(apply(asm.VPSRLW, load(indexed(src, i, 1, 0)), down), own)
		high := plain(asm.VPANDN, own, apply(asm.VPSLLW, load(indexed(src, i, 1, -1)), up))
		store(or(high, low), indexed(dst, i, 1, 0))
	})
	ret()
}
