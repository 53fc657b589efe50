package main

import (
	"fmt"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/layout"
)

// emitTokens packs tokens into bytes, four at a time while they fit into a register. It stops before a token that has no code.
func emitTokens() {
	function("emitKernel", "dst, tokens, n, book, pending; written, taken", func() {
		dst, token, end, lengths, pending := param("dst"), param("tokens"), param("n"), param("book"), param("pending")
		codes, lastFour, bits, count := newGP(), newGP(), newGP(), newGP()
		emitf("ADD %s<<2, %s, %[1]s", end, token)
		emitf("SUB $16, %s, %s", end, lastFour)
		emitf("ADD $%d, %s, %s", layout.BookCodes, lengths, codes)
		emitf("LDP (%s), (%s, %s)", pending, bits, count)
		var tokens, code, length [4]gp
		for i := range tokens {
			tokens[i], code[i], length[i] = newGP(), newGP(), newGP()
		}
		lookUp := func(i int) {
			emitf("LSR $16, %s, %s", tokens[i], code[i])
			emitf("MOVBU (%s)(%s), %s", lengths, code[i], length[i])
			emitf("MOVWU (%s)(%s<<2), %[2]s", codes, code[i])
			emitf("ADD %s.UXTH, %s", tokens[i], code[i])
		}
		join := func(code, length, nextCode, nextLength gp) {
			emitf("LSL %s, %s", nextLength, code)
			emitf("ORR %s, %s", nextCode, code)
			emitf("ADD %s, %s", nextLength, length)
		}
		// flush always stores 8 bytes, and advances by those that are complete.
		flush := func(tooLong string, tokens int) {
			emitf("CMP $56, %s", length[0])
			emit("BHI " + tooLong)
			join(bits, count, code[0], length[0])
			emitf("ROR %s, %s, %s", count, bits, spare)
			emitf("REV %s, %[1]s", spare)
			emitf("MOVD %s, (%s)", spare, dst)
			emitf("ADD %s>>3, %s", count, dst)
			emitf("AND $7, %s", count)
			emitf("ADD $%d, %s", 4*tokens, token)
		}

		emit("B check")
		emit("four:")
		for i := 0; i < 4; i += 2 {
			emitf("LDPW %d(%s), (%s, %s)", 4*i, token, tokens[i], tokens[i+1])
			lookUp(i)
			lookUp(i + 1)
			join(code[i], length[i], code[i+1], length[i+1])
		}
		join(code[0], length[0], code[2], length[2])
		flush("one", 4)
		emit("check:")
		emitf("CMP %s, %s", lastFour, token)
		emit("BLS four")

		emit("one:")
		emitf("CMP %s, %s", end, token)
		emit("BHS done")
		emitf("MOVWU (%s), %s", token, tokens[0])
		lookUp(0)
		flush("done", 1)
		emit("B check")

		emit("done:")
		emitf("STP (%s, %s), (%s)", bits, count, pending)
		returnDistance("written", dst, "dst", 0)
		returnDistance("taken", token, "tokens", 2)
	})
}

// shiftBytes moves n >= 16 bytes down by 1 to 7 bits. It reads the byte before the first.
func shiftBytes() {
	function("shiftKernel", "dst, src, n, shift", func() {
		dst, src, shift := param("dst"), param("src"), param("shift")
		emitf("NEG %s, %[1]s", shift)
		down := spread(b8, shift)
		up := add.of(b8, down, constant(b8, 8))
		advance(param("n"), 16, []stream{{dst, 0}, {src, 0}}, func() {
			before := load(src, -1)
			storeNext(orr.of(b8, ushl.of(b8, before, up), ushl.of(b8, loadNext(src), down)), 16, dst)
		})
	})
}

// eachStretch is the loop of a kernel that copies 32 bytes at a time, while at least reach are left.
// Where it finds 0xFF, it moves the pointers there, and step must move them past it.
func eachStretch(name string, reach int, step func(dst, src gp)) {
	function(name, "dst, src, n; written, read", func() {
		dst, src, last, ones := param("dst"), param("src"), param("n"), constant(b8, 0xFF)
		emitf("ADD %s, %s", src, last)
		emitf("SUB $%d, %s", reach, last)
		emit("next:")
		emitf("VLD1.P 32(%s), [V0.B16, V1.B16]", src)
		emitf("VST1.P [V0.B16, V1.B16], 32(%s)", dst)
		jumpIfAny("found", cmeq.of(b8, umax.of(b8, 0, 1), ones))
		emit("check:")
		emitf("CMP %s, %s", last, src)
		emit("BLS next")
		emit("done:")
		returnDistance("written", dst, "dst", 0)
		returnDistance("read", src, "src", 0)
		emit("RET")

		emit("found:")
		twoBits := constant(b8, 1, 4, 16, 64)
		marks := addp.of(b8, and.of(b8, cmeq.of(b8, 0, ones), twoBits), and.of(b8, cmeq.of(b8, 1, ones), twoBits))
		emit(fmt.Sprintf("FMOVD F#, %s", spare), addp.of(b8, marks, marks))
		emitf("RBIT %s, %[1]s", spare)
		emitf("CLZ %s, %[1]s", spare)
		emitf("SUB $64, %s", spare)
		emitf("ADD %s->1, %s", spare, src)
		emitf("ADD %s->1, %s", spare, dst)
		step(dst, src)
		emit("B check")
	})
}

// stuff leaves as much as on amd64, so that whatever it writes in vain is overwritten by its caller.
func stuff() {
	eachStretch("stuffKernel", 66, func(dst, src gp) {
		emitf("MOVB ZR, 1(%s)", dst)
		emitf("ADD $2, %s", dst)
		emitf("ADD $1, %s", src)
	})
}

// unstuff stops at any 0xFF that no zero follows.
func unstuff() {
	eachStretch("unstuffKernel", 33, func(dst, src gp) {
		emitf("MOVBU 1(%s), %s", src, spare)
		emitf("CBNZ %s, done", spare)
		emitf("ADD $1, %s", dst)
		emitf("ADD $2, %s", src)
	})
}
