package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"

// eachRow runs body on the eight rows of each of n blocks.
func eachRow(body func(v vec, offset int) vec) {
	dst, src := param("dst"), param("src")
	sweep(param("n"), 1, func(gp) {
		for offset := 0; offset < 128; offset += 16 {
			store(body(load(src, offset), offset), 16, dst, offset)
		}
		emitf("ADD $128, %s", src)
		emitf("ADD $128, %s", dst)
	})
}

// withSign gives magnitudes the signs of v.
func withSign(magnitude, v vec) vec {
	sign := signOf(v)
	return sub.of(h16, eor.of(b8, magnitude, sign), sign)
}

func quantize() {
	function("quantizeKernel", "dst, src, n, q", func() {
		table := param("q") // halves, reciprocals and scales
		eachRow(func(v vec, offset int) vec {
			magnitude := add.of(h16, abs(h16, v), load(table, offset))
			return withSign(highHalf(highHalf(magnitude, load(table, 128+offset)), load(table, 256+offset)), v)
		})
	})
}

func dequantize() {
	function("dequantizeKernel", "dst, src, n, t", func() {
		table := param("t")
		eachRow(func(v vec, offset int) vec { return mul.of(h16, v, load(table, offset)) })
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
			// A lookup reaches 64 bytes, so the low and the high bytes go apart.
			for k, p := vec(0), at(blocks, i, 7); k < 4; k++ {
				a, b := load(p, 32*int(k)), load(p, 32*int(k)+16)
				uzp1.into(k, b8, a, b)
				uzp2.into(4+k, b8, a, b)
			}
			var bytes [4]vec
			for k, order := range z.order {
				low, high := lookUp(0, order), lookUp(4, order)
				bytes[k] = saturating.of(b8, 0, func(eight int) vec {
					v := []lanewise{zip1, zip2}[eight].of(b8, low, high)
					v = withSign(ushl.of(h16, abs(h16, v), down), v)
					store(v, 16, dst, 32*k+16*eight)
					return v
				})
			}
			store(z.mask(func(k int) vec { return cmtst.of(b8, bytes[k], bytes[k]) }), 8, dst, 128)
			store(z.mask(func(k int) vec { return cmeq.of(b8, abs(b8, bytes[k]), one) }), 8, dst, 136)
			store(z.mask(func(k int) vec { return cmgt.of(b8, bytes[k], none) }), 8, dst, 144)
			emitf("ADD $152, %s", dst)
		})
	})
}

func nonzero() {
	function("nonzeroKernel", "dst, blocks, n", func() {
		dst, blocks, z := param("dst"), param("blocks"), newZigzagger()
		sweep(param("n"), 1, func(i gp) {
			for k, p := vec(0), at(blocks, i, 7); k < 4; k++ {
				saturating.into(k, b8, 0, 2, func(eight int) vec { return load(p, 32*int(k)+16*eight) })
			}
			mask := z.mask(func(k int) vec {
				v := lookUp(0, z.order[k])
				return cmtst.of(b8, v, v)
			})
			store(mask, 8, at(dst, i, 3), 0)
		})
	})
}
