package main

import "slices"

// unzigzagRows returns rows 2q and 2q+1 of a block that is in zigzag order.
func unzigzagRows(block gpr, q int) vec {
	var parts []vec
	for eighth := range 8 {
		control, used := slices.Repeat([]int{-1}, 16), false
		for i, index := range zigzagOrder[8*eighth:][:8] {
			if index/16 == q {
				control[index%16], used = i*0x0202+0x0100, true
			}
		}
		if used {
			parts = append(parts, shuffle(loadTwice(at(block, 16*eighth)), wordsOf(control...)))
		}
	}
	return sum(or, parts...)
}

// eachPicked is the loop of a kernel that dequantizes the blocks of a run. body writes a block, and the loop its DC.
func eachPicked(body func(dst, src gpr)) {
	dst, src, dc, n := param("dst"), param("src"), param("dc"), param("n")
	toStep, fromStep, dcStep, offset, step := param("toStep"), param("fromStep"), param("fromStep"), param("dcOffset"), asm.GP32()
	asm.SHLQ(imm(7), toStep)
	asm.SHLQ(imm(7), fromStep)
	asm.MOVWLZX(at(param("t"), 0), step)
	asm.Label("block")
	body(dst, src)
	v := asm.GP64()
	asm.MOVWLZX(at(dc, 0), v.As32())
	asm.ADDL(offset.As32(), v.As32())
	asm.IMULL(step, v.As32())
	asm.MOVW(v.As16(), at(dst, 0))
	asm.ADDQ(toStep, dst)
	asm.ADDQ(fromStep, src)
	asm.LEAQ(indexed(dc, dcStep, 2, 0), dc)
	asm.DECQ(n)
	asm.JNZ(label("block"))
	ret()
}

const pickedSignature = "func(dst, src, dc, t *byte, n, toStep, fromStep, dcOffset int)"

func dequantizeRun() {
	function("dequantizeKernel", pickedSignature)
	var steps [4]vec
	for q := range steps {
		steps[q] = load(at(param("t"), 32*q))
	}
	eachPicked(func(dst, src gpr) {
		for q := range steps {
			asm.VMOVDQU(apply(asm.VPMULLW, unzigzagRows(src, q), steps[q]), at(dst, 32*q))
		}
	})
}

// dequantizeRunWide holds a block in two registers, so that one instruction reorders each half.
func dequantizeRunWide() {
	function("dequantizeKernel512", pickedSignature)
	var steps, orders [2]vec
	for half := range 2 {
		order := make([]byte, 64)
		for place, index := range zigzagOrder {
			if index/32 == half {
				order[2*(index%32)] = byte(place)
			}
		}
		steps[half], orders[half] = asm.ZMM(), asm.ZMM()
		asm.VMOVDQU64(at(param("t"), 64*half), steps[half])
		asm.VMOVDQU64(data(order), orders[half])
	}
	eachPicked(func(dst, src gpr) {
		for half := range 2 {
			v := asm.ZMM()
			asm.VMOVDQU64(at(src, 0), v)
			asm.VPERMT2W(at(src, 64), orders[half], v)
			asm.VPMULLW(steps[half], v, v)
			asm.VMOVDQU64(v, at(dst, 64*half))
		}
	})
}
