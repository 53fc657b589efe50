package main

// The layout of mcu.Survey.
const (
	surveyNonzero  = 128
	surveyOne      = 136
	surveyPositive = 144
	surveySize     = 152
)

func survey() {
	function("surveyKernel", "func(dst, blocks *byte, n, shift int)")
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
	asm.MOVQ(nonzero, at(dst, surveyNonzero))
	asm.MOVQ(bitPerByte(bytes, func(v vec) vec { return equalBytes(bytesOf(1))(unary(asm.VPABSB, v)) }), at(dst, surveyOne))
	asm.MOVQ(bitPerByte(bytes, func(v vec) vec { return apply(asm.VPCMPGTB, v, none) }), at(dst, surveyPositive))
	asm.ADDQ(imm(128), block)
	asm.ADDQ(imm(surveySize), dst)
	asm.DECQ(n)
	asm.JNZ(label("next"))
	ret()
}

// nonzeroMask returns a bit for each nonzero coefficient, in zigzag order.
// Narrowing to bytes first leaves a third of the shuffles that zigzag needs.
func nonzeroMask(block gpr, none vec) gpr {
	// Packing puts rows 0 and 2 of four into the low lane, and 1 and 3 into the high one.
	var sources []vec
	for h := range 2 {
		packed := apply(asm.VPACKSSWB, load(at(block, 64*h)), at(block, 64*h+32))
		sources = append(sources, packed, apply(asm.VPERMQ, packed, selector(0x4E)))
	}
	var halves [2]vec
	for h := range halves {
		var parts []vec
		for s, source := range sources {
			control := make([]int, 32)
			for i, index := range zigzagOrder[32*h : 32*h+32] {
				control[i] = -1
				if row := index / 8; row/4 == s/2 && row%2 == (i/16+s)%2 {
					control[i] = row%4/2*8 + index%8
				}
			}
			parts = append(parts, shuffle(source, bytesOf(control...)))
		}
		halves[h] = sum(or, parts...)
	}
	mask := bitPerByte(halves, equalBytes(none))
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
