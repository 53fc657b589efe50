package main

// The layout of mcu.ZigzagBlock.
const (
	nonzeroOffset   = 128
	oneOffset       = 136
	positiveOffset  = 144
	zigzagBlockSize = 152
)

func zigzagBlocks() {
	function("zigzagKernel", "func(dst, blocks *byte, n, shift int)")
	dst, block, n, shift, none := param("dst"), param("blocks"), param("n"), asm.XMM(), zero()
	asm.VMOVQ(param("shift"), shift)
	asm.Label("next")
	values := zigzag(block)
	var magnitudes [4]vec
	for q, v := range values {
		magnitudes[q] = apply(asm.VPSRLW, unary(asm.VPABSW, v), shift)
		values[q] = plain(asm.VPSIGNW, magnitudes[q], v)
		asm.VMOVDQU(values[q], at(dst, 32*q))
	}
	bytes := narrow(values)
	nonzero := bitPerByte(bytes, equalBytes(none))
	asm.NOTQ(nonzero)
	asm.MOVQ(nonzero, at(dst, nonzeroOffset))
	asm.MOVQ(bitPerByte(bytes, func(v vec) vec { return equalBytes(bytesOf(1))(unary(asm.VPABSB, v)) }), at(dst, oneOffset))
	asm.MOVQ(bitPerByte(bytes, func(v vec) vec { return apply(asm.VPCMPGTB, v, none) }), at(dst, positiveOffset))
	asm.ADDQ(imm(128), block)
	asm.ADDQ(imm(zigzagBlockSize), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}

// nonzeroMask returns a bit for each nonzero coefficient, in zigzag order.
func nonzeroMask(block gpr, none vec) gpr {
	mask := bitPerByte(zigzagBytes(block, load(at(block, 0)), byteShuffles(func(m mem) op { return m })), equalBytes(none))
	asm.NOTQ(mask)
	return mask
}

func nonzero() {
	function("nonzeroKernel", "func(dst, blocks *byte, n int)")
	dst, block, n, none := param("dst"), param("blocks"), param("n"), zero()
	asm.Label("next")
	asm.MOVQ(nonzeroMask(block, none), at(dst, 0))
	asm.ADDQ(imm(128), block)
	asm.ADDQ(imm(8), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}
