package main

import "fmt"

// The fixed point of package icc.
const (
	iccWeightBits = 13
	iccPieceBits  = 13
	iccLevelBits  = 6
	iccToe        = 128
	iccToeAsFloat = (127 + 7) << 23
)

// shiftWords shifts left, or for a negative n right, with zeros coming in.
func shiftWords(a vec, n int) vec {
	if n < 0 {
		return word(0x6F000400|uint32(32+n)<<16, "ushr", fmt.Sprint("@.8h, @.8h, #", -n), fresh(), a)
	}
	return word(0x4F005400|uint32(16+n)<<16, "shl", fmt.Sprint("@.8h, @.8h, #", n), fresh(), a)
}

func toFloat(a vec) vec { return word(0x4E21D800, "scvtf", "@.4s, @.4s", fresh(), a) }

// pick takes bytes out of one register.
func pick(table, indexes vec) vec {
	return word(0x4E000000, "tbl", "@.16b, {@.16b}, @.16b", fresh(), table, indexes)
}

// loadSpline returns icc's spline.at for eight words. Piece i is in the bytes 2i
// and 2i+1 of a row; twice and upper are the words 0x0202 and 0x0100.
func loadSpline(spline gp, twice, upper vec) func(x vec) vec {
	rows := [4]vec{load(spline, 0), load(spline, 16), load(spline, 32), load(spline, 48)}
	return func(x vec) vec {
		piece := orr.of(b8, mul.of(h16, shiftWords(x, -iccPieceBits), twice), upper)
		t := shiftWords(shiftWords(x, 16-iccPieceBits), -1)
		total := pick(rows[3], piece)
		for k := 2; k >= 0; k-- {
			total = add.of(h16, sqrdmulh.of(h16, total, t), pick(rows[k], piece))
		}
		return total
	}
}

// iccSplineMatrix converts n bytes of RGBA, where n is a positive multiple of 64.
// So no round repeats, and dst may be src.
func iccSplineMatrix() {
	function("splineKernel", "dst, src, n, decode, weights, encode", func() {
		dst, src, weights := param("dst"), param("src"), param("weights")
		// Nine weights: the first eight in one register, and the last eight in the next.
		emitf("FMOVQ (%s), F%d", weights, matrix)
		emitf("FMOVQ 2(%s), F%d", weights, matrix+1)
		weighted := func(light vec, i int) term { return term{light, matrix + vec(i/8), min(i, 7), false} }
		twice, upper := constant(h16, 0x0202), constant(h16, 0x0100)
		decode, encode := loadSpline(param("decode"), twice, upper), loadSpline(param("encode"), twice, upper)
		offset := constantIn(matrix+2, s32, iccToe<<iccWeightBits+1<<(iccWeightBits-1))
		toe := constantIn(matrix+3, s32, iccToeAsFloat>>(23-iccPieceBits))

		sweep(param("n"), 32, func(i gp) {
			movePixels("VLD4", 8, at(src, i, 0))
			var light [3]vec
			for c := range light {
				light[c] = decode(shiftWords(widen(0, red+vec(c)), 8))
			}
			for c := range light {
				// Narrowing clips: the code is negative below black, and over 16 bits from white on.
				code := clipping.of(h16, 0, func(half int) vec {
					total := dotProduct(true, half, weighted(light[0], 3*c), weighted(light[1], 3*c+1), weighted(light[2], 3*c+2))
					bits := toFloat(signedRight32(add.of(s32, total, offset), iccWeightBits))
					return sub.of(s32, signedRight32(bits, 23-iccPieceBits), toe)
				})
				truncating.into(red+vec(c), b8, iccLevelBits, 1, func(int) vec { return encode(code) })
			}
			movePixels("VST4", 8, at(dst, i, 0))
		})
	})
}

func signedRight32(a vec, n int) vec {
	return word(0x4F000400|uint32(64-n)<<16, "sshr", fmt.Sprint("@.4s, @.4s, #", n), fresh(), a)
}
