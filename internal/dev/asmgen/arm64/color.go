package main

import (
	"fmt"

	w "github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// Pixels are loaded into, and stored from, registers 0 to 3: one for each channel.
const (
	red vec = iota
	green
	blue
	alpha
	matrix
)

func movePixels(instruction string, count int, address gp) {
	channels := fmt.Sprintf("[V0.B%d, V1.B%[1]d, V2.B%[1]d, V3.B%[1]d]", count)
	if instruction == "VLD4" {
		emitf("VLD4 (%s), %s", address, channels)
	} else {
		emitf("VST4 %s, (%s)", channels, address)
	}
}

func loadMatrix() { constantIn(matrix, h16, w.YR, w.YG, w.YB, w.CbR, w.CbG, w.CrG, w.CrB, w.Half) }

// rgb is eight pixels, or sums of pixels, as words.
type rgb struct{ r, g, b vec }

func widened() [2]rgb {
	return [2]rgb{{widen(0, red), widen(0, green), widen(0, blue)}, {widen(1, red), widen(1, green), widen(1, blue)}}
}

func luma(pixels [2]rgb) vec {
	return truncating.of(b8, 0, func(eight int) vec {
		p := pixels[eight]
		return rounding.of(h16, 16, func(half int) vec {
			return dotProduct(false, half, term{p.r, matrix, 0, false}, term{p.g, matrix, 1, false}, term{p.b, matrix, 2, false})
		})
	})
}

// chroma returns Cb or Cr as words, with the fraction bits beyond 16.
func (p rgb) chroma(component int, offset vec) vec {
	terms := [2][]term{
		{{p.b, matrix, 7, false}, {p.r, matrix, 3, true}, {p.g, matrix, 4, true}},
		{{p.r, matrix, 7, false}, {p.g, matrix, 5, true}, {p.b, matrix, 6, true}},
	}[component]
	return truncating.of(h16, 16, func(half int) vec { return add.of(s32, dotProduct(false, half, terms...), offset) })
}

func chromaOffset(shift int) vec { return constant(s32, 128<<shift+1<<(shift-1)-1) }

func toYCbCr() {
	function("toYCbCrKernel", "y, cb, cr, rgba, n", func() {
		y, planes, src, offset := param("y"), []gp{param("cb"), param("cr")}, param("rgba"), chromaOffset(16)
		loadMatrix()
		sweep(param("n"), 16, func(i gp) {
			movePixels("VLD4", 16, at(src, i, 2))
			pixels := widened()
			store(luma(pixels), 16, at(y, i, 0), 0)
			for c, plane := range planes {
				store(truncating.of(b8, 0, func(eight int) vec { return pixels[eight].chroma(c, offset) }), 16, at(plane, i, 0), 0)
			}
		})
	})
}

func toGray() {
	function("toGrayKernel", "y, rgba, n", func() {
		y, src := param("y"), param("rgba")
		loadMatrix()
		sweep(param("n"), 16, func(i gp) {
			movePixels("VLD4", 16, at(src, i, 2))
			store(luma(widened()), 16, at(y, i, 0), 0)
		})
	})
}

func toYCbCr420() {
	function("toYCbCr420Kernel", "y0, y1, cb, cr, rgba0, rgba1, n", func() {
		ys, planes, sources := []gp{param("y0"), param("y1")}, []gp{param("cb"), param("cr")}, []gp{param("rgba0"), param("rgba1")}
		offset := chromaOffset(18)
		loadMatrix()
		sweep(param("n"), 8, func(i gp) {
			var rows [2][2]rgb
			for row := range rows {
				movePixels("VLD4", 16, at(sources[row], i, 3))
				rows[row] = widened()
				store(luma(rows[row]), 16, at(ys[row], i, 1), 0)
			}
			squares := func(channel func(rgb) vec) vec {
				return addp.of(h16, add.of(h16, channel(rows[0][0]), channel(rows[1][0])), add.of(h16, channel(rows[0][1]), channel(rows[1][1])))
			}
			sums := rgb{squares(func(p rgb) vec { return p.r }), squares(func(p rgb) vec { return p.g }), squares(func(p rgb) vec { return p.b })}
			for c, plane := range planes {
				store(truncating.low(2, sums.chroma(c, offset)), 8, at(plane, i, 0), 0)
			}
		})
	})
}

func toRGBA() {
	function("toRGBAKernel", "rgba, y, cb, cr, n", func() {
		dst, yRow, cbRow, crRow := param("rgba"), param("y"), param("cb"), param("cr")
		centre, toRed, toBlue := constant(b8, 128), constant(h16, w.RCr), constant(h16, w.BCb)
		constantIn(alpha, b8, 255)
		constantIn(matrix, h16, -w.GCb, -w.GCr)
		sweep(param("n"), 16, func(i gp) {
			y, cb, cr := load(at(yRow, i, 0), 0), load(at(cbRow, i, 0), 0), load(at(crRow, i, 0), 0)
			var channels [2][3]vec
			for eight := range channels {
				level, u, v := widen(eight, y), usubl.of(b8, eight, cb, centre), usubl.of(b8, eight, cr, centre)
				for c, part := range []vec{
					sqrdmulh.of(h16, add.of(h16, v, v), toRed),
					rounding.of(h16, 15, func(half int) vec {
						return dotProduct(true, half, term{u, matrix, 0, false}, term{v, matrix, 1, false})
					}),
					sqrdmulh.of(h16, add.of(h16, u, u), toBlue),
				} {
					channels[eight][c] = add.of(h16, level, part)
				}
			}
			for c := range blue + 1 {
				clipping.into(c, b8, 0, 2, func(eight int) vec { return channels[eight][c] })
			}
			movePixels("VST4", 16, at(dst, i, 2))
		})
	})
}

// highHalf returns the high 16 bits of each product of words.
func highHalf(a, b vec) vec { return uzp2.of(h16, umull.of(h16, 0, a, b), umull.of(h16, 1, a, b)) }

func flatten() {
	function("flattenKernel", "dst, src, n, background, premultiplied", func() {
		dst, src, packed, premultiplied := param("dst"), param("src"), param("background"), spread(b8, param("premultiplied"))
		var background [3]vec
		for c := range background {
			background[c] = spread(b8, packed)
			emitf("LSR $16, %s", packed)
		}
		opaque, half, reciprocal, down := constant(b8, 255), constant(h16, 127), constant(h16, 0x8081), constant(h16, -7)
		sweep(param("n"), 8, func(i gp) {
			movePixels("VLD4", 8, at(src, i, 2))
			front, back := orr.of(b8, alpha, premultiplied), eor.of(b8, alpha, opaque)
			for c := range blue + 1 {
				total := uqadd.of(h16, uqadd.of(h16, umull.of(b8, 0, c, front), umull.of(b8, 0, background[c], back)), half)
				clipping.into(c, b8, 0, 1, func(int) vec { return ushl.of(h16, highHalf(total, reciprocal), down) }) // total / 255
			}
			orr.into(alpha, b8, alpha, opaque)
			movePixels("VST4", 8, at(dst, i, 2))
		})
	})
}
