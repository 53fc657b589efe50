package main

import (
	"fmt"
	"slices"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// withSign gives magnitudes the signs of v.
func withSign(magnitude, v vec) vec {
	sign := sshr.of(h16, v, 15)
	return sub.of(h16, eor.of(b8, magnitude, sign), sign)
}

// eachHalf passes over n blocks twice, for their upper and then their lower four rows, so that the tables
// for those stay in registers. prepare loads them from an offset, and returns what is done to a row.
func eachHalf(prepare func(table gp, offset int) func(row vec), table string) {
	for half := range 2 {
		nextGP = 0
		dst, src, n := param("dst"), param("src"), param("n")
		var rows []func(vec)
		for t, row := param(table), 0; row < 4; row++ {
			rows = append(rows, prepare(t, 64*half+16*row))
		}
		step := newGP()
		emitf("MOVD $128, %s", step)
		emitf("ADD $%d, %s", 64*half, src)
		emitf("ADD $%d, %s", 64*half, dst)
		repeat(fmt.Sprint("half", half), n, func() {
			emitf("VLD1.P (%s)(%s), [V0.B16, V1.B16, V2.B16, V3.B16]", src, step)
			for row := range rows {
				rows[row](vec(row))
			}
			emitf("VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], (%s)(%s)", dst, step)
		})
	}
}

func quantize() {
	function("quantizeKernel", "dst, src, n, q", func() {
		eachHalf(func(table gp, offset int) func(vec) {
			half, reciprocal := load(table, offset), load(table, 128+offset)
			down := eor.of(b8, clz.of(h16, load(table, 256+offset)), constant(b8, -1)) // a scale is a power of two
			return func(v vec) {
				magnitude := ushl.of(h16, highHalf(add.of(h16, abs.of(h16, v), half), reciprocal), down)
				sqrdmulh.into(v, h16, magnitude, sqshl.of(h16, v, 15)) // by the sign, as nearly 1, 0 or -1
			}
		}, "q")
	})
}

func dequantize() {
	function("dequantizeKernel", "dst, src, n, t", func() {
		eachHalf(func(table gp, offset int) func(vec) {
			steps := load(table, offset)
			return func(v vec) { mul.into(v, h16, v, steps) }
		}, "t")
	})
}

// A zigzagger holds the constants for putting blocks in order and making masks of them.
type zigzagger struct {
	order [4]vec
	bits  vec
}

func newZigzagger() (z zigzagger) {
	for k := range z.order {
		z.order[k] = constant(b8, weights.Zigzag()[16*k:16*k+16]...)
	}
	z.bits = constant(b8, 1, 2, 4, 8, 16, 32, 64, 128)
	return z
}

// mask returns a bit for each of 64 bytes that are all ones or all zeros.
func (z zigzagger) mask(bytes func(k int) vec) vec {
	var parts [4]vec
	for k := range parts {
		parts[k] = and.of(b8, bytes(k), z.bits)
	}
	quarters := addp.of(b8, addp.of(b8, parts[0], parts[1]), addp.of(b8, parts[2], parts[3]))
	return addp.of(b8, quarters, quarters)
}

// zigzagBlocks fills an mcu.ZigzagBlock: 64 values, and then three masks.
func zigzagBlocks() {
	function("zigzagKernel", "dst, blocks, n, shift", func() {
		dst, blocks, shift := param("dst"), param("blocks"), param("shift")
		emitf("NEG %s, %[1]s", shift)
		z, down, one, none := newZigzagger(), spread(h16, shift), constant(b8, 1), constant(b8, 0)
		sweep(param("n"), 1, func(i gp) {
			splitBytes(at(blocks, i, 7))
			var bytes [4]vec
			for k, order := range z.order {
				low, high := lookUp(0, 4, order), lookUp(4, 4, order)
				bytes[k] = saturating.of(b8, 0, func(eight int) vec {
					v := []lanewise{zip1, zip2}[eight].of(b8, low, high)
					v = withSign(ushl.of(h16, abs.of(h16, v), down), v)
					store(v, 16, dst, 32*k+16*eight)
					return v
				})
			}
			store(z.mask(func(k int) vec { return cmtst.of(b8, bytes[k], bytes[k]) }), 8, dst, 128)
			store(z.mask(func(k int) vec { return cmeq.of(b8, abs.of(b8, bytes[k]), one) }), 8, dst, 136)
			store(z.mask(func(k int) vec { return cmgt.of(b8, bytes[k], none) }), 8, dst, 144)
			emitf("ADD $152, %s", dst)
		})
	})
}

// nonzero returns the mask of a block's nonzero places, and moves the address past the block.
func (z zigzagger) nonzero(block gp) vec {
	loadBlock(block)
	for k := range vec(4) {
		saturating.into(k, b8, 0, 2, func(half int) vec { return 2*k + vec(half) })
	}
	return z.mask(func(k int) vec {
		v := lookUp(0, 4, z.order[k])
		return cmtst.of(b8, v, v)
	})
}

func nonzero() {
	function("nonzeroKernel", "dst, blocks, n", func() {
		dst, blocks, z := param("dst"), param("blocks"), newZigzagger()
		repeat("block", param("n"), func() { storeNext(z.nonzero(blocks), 8, dst) })
	})
}

// dequantizeRun takes n blocks from zigzag order to row order, and multiplies them by the steps.
func dequantizeRun() {
	function("dequantizeKernel", "dst, src, dc, t, n, toStep, fromStep, dcOffset", func() {
		dst, src, dc, table, toStep, fromStep, offset := param("dst"), param("src"), param("dc"), param("t"), param("toStep"), param("fromStep"), param("dcOffset")
		var order [4]vec
		for k := range order {
			order[k] = constant(b8, sequence(16, func(i int) int { return slices.Index(weights.Zigzag(), 16*k+i) })...)
		}
		repeat("block", param("n"), func() {
			splitBytes(src)
			emitf("MOVHU (%s), %s", dc, spare)
			emitf("ADD %s, %s", offset, spare)
			for k := range order {
				low, high := lookUp(0, 4, order[k]), lookUp(4, 4, order[k])
				upper, lower := zip1.of(b8, low, high), zip2.of(b8, low, high)
				if k == 0 {
					emit(fmt.Sprintf("VMOV %s, V#.H[0]", spare), upper)
				}
				a, b := loadPair(table, 32*k)
				storePair(mul.of(h16, upper, a), mul.of(h16, lower, b), dst, 32*k)
			}
			emitf("ADD %s<<7, %s", toStep, dst)
			emitf("ADD %s<<7, %s", fromStep, src)
			emitf("ADD %s<<1, %s", fromStep, dc)
		})
	})
}

// splitBytes puts a block's low bytes into registers 0 to 3, and its high bytes into 4 to 7: a lookup reaches 64 bytes.
func splitBytes(block gp) {
	for k := range vec(4) {
		a, b := loadPair(block, 32*int(k))
		uzp1.into(k, b8, a, b)
		uzp2.into(4+k, b8, a, b)
	}
}
