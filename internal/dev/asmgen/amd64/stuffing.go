package main

// These kernels copy 64 bytes, and move on to just after the first 0xFF among them.
// No branch depends on where that is, since the CPU would mispredict each.

// eachStretch is the loop of such a kernel, while at least reach bytes are left. When
// step runs, the pointers have passed the plain bytes, and found is 1 if a 0xFF follows.
func eachStretch(name string, reach int, step func(dst, src, found gpr)) {
	function(name, "func(dst, src *byte, n int) (written, read int)")
	dst, src := param("dst"), param("src")
	last := element(src, param("n"), 1)
	asm.SUBQ(imm(reach), last)
	ones := load(bytesOf(0xFF))
	asm.Label("next")
	halves := [2]vec{load(at(src, 0)), load(at(src, 32))}
	store(halves[0], at(dst, 0))
	store(halves[1], at(dst, 32))
	plain, found := bitPerByte(halves, equalBytes(ones)), asm.GP64()
	asm.XORL(found.As32(), found.As32())
	asm.TZCNTQ(plain, plain)
	asm.SETCC(found.As8())
	asm.ADDQ(plain, src)
	asm.ADDQ(plain, dst)
	step(dst, src, found)
	asm.CMPQ(src, last)
	asm.JBE(label("next"))
	asm.Label("done")
	asm.SUBQ(param("dst"), dst)
	asm.Store(dst, asm.Return("written"))
	asm.SUBQ(param("src"), src)
	asm.Store(src, asm.Return("read"))
	ret()
}

// stuff leaves 66 bytes, so that whatever it writes in vain is overwritten by its caller.
func stuff() {
	eachStretch("stuffKernel", 66, func(dst, src, found gpr) {
		asm.MOVB(imm(0), at(dst, 1))
		asm.LEAQ(indexed(dst, found, 2, 0), dst)
		asm.ADDQ(found, src)
	})
}

// unstuff stops at any 0xFF that no zero follows.
func unstuff() {
	eachStretch("unstuffKernel", 65, func(dst, src, found gpr) {
		after := asm.GP64()
		asm.MOVBLZX(indexed(src, found, 1, 0), after.As32())
		asm.IMULL(found.As32(), after.As32())
		asm.TESTL(after.As32(), after.As32())
		asm.JNZ(label("done"))
		asm.LEAQ(indexed(src, found, 2, 0), src)
		asm.ADDQ(found, dst)
	})
}
