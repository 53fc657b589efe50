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

// movePixels loads or stores 8 or 16 pixels, and moves the address past them.
func movePixels(instruction string, count int, address gp) {
	channels := fmt.Sprintf("[V0.B%d, V1.B%[1]d, V2.B%[1]d, V3.B%[1]d]", count)
	if instruction == "VLD4" {
		emitf("VLD4.P %d(%s), %s", 4*count, address, channels)
	} else {
		emitf("VST4.P %s, %d(%s)", channels, 4*count, address)
	}
}

// newLuma returns a function that makes Y of 16 pixels. It multiplies by the weights' high and low bytes apart: each sum fits in a word.
func newLuma() func() vec {
	var high, low [3]vec
	for c, weight := range []int{w.YR, w.YG, w.YB} {
		high[c], low[c] = constant(b8, weight>>8), constant(b8, weight&0xFF)
	}
	return func() vec {
		return rounding.of(b8, 8, func(eight int) vec {
			sum := func(weights [3]vec) vec {
				total := umull.of(b8, eight, red, weights[red])
				return umlal.into(umlal.into(total, b8, eight, green, weights[green]), b8, eight, blue, weights[blue])
			}
			return usra.into(sum(high), h16, sum(low), 8)
		})
	}
}

// rgb is eight pixels, or sums of pixels, as words.
type rgb struct{ r, g, b vec }

// newChroma returns a function that makes Cb or Cr as words, with the fraction bits of shift beyond 16.
func newChroma(shift int) func(p rgb, component int) vec {
	constantIn(matrix, h16, 0, 0, 0, w.CbR, w.CbG, w.CrG, w.CrB, w.Half)
	offset := constant(s32, 128<<shift+1<<(shift-1)-1)
	return func(p rgb, component int) vec {
		terms := [2][]term{
			{{p.b, matrix, 7, false}, {p.r, matrix, 3, true}, {p.g, matrix, 4, true}},
			{{p.r, matrix, 7, false}, {p.g, matrix, 5, true}, {p.b, matrix, 6, true}},
		}[component]
		words := fresh()
		for half := range 2 {
			addhn.into(words, h16, half, dotProduct(false, half, terms...), offset)
		}
		return words
	}
}

func toYCbCr() {
	function("toYCbCrKernel", "y, cb, cr, rgba, n", func() {
		y, planes, src := param("y"), []gp{param("cb"), param("cr")}, param("rgba")
		luma, chroma := newLuma(), newChroma(16)
		advance(param("n"), 16, []stream{{y, 0}, {planes[0], 0}, {planes[1], 0}, {src, 2}}, func() {
			movePixels("VLD4", 16, src)
			storeNext(luma(), 16, y)
			pixels := [2]rgb{{widen(0, red), widen(0, green), widen(0, blue)}, {widen(1, red), widen(1, green), widen(1, blue)}}
			for c, plane := range planes {
				storeNext(uzp1.of(b8, chroma(pixels[0], c), chroma(pixels[1], c)), 16, plane)
			}
		})
	})
}

func toGray() {
	function("toGrayKernel", "y, rgba, n", func() {
		y, src, luma := param("y"), param("rgba"), newLuma()
		advance(param("n"), 16, []stream{{y, 0}, {src, 2}}, func() {
			movePixels("VLD4", 16, src)
			storeNext(luma(), 16, y)
		})
	})
}

func toYCbCr420() {
	function("toYCbCr420Kernel", "y0, y1, cb, cr, rgba0, rgba1, n", func() {
		ys, planes, sources := []gp{param("y0"), param("y1")}, []gp{param("cb"), param("cr")}, []gp{param("rgba0"), param("rgba1")}
		luma, chroma := newLuma(), newChroma(18)
		advance(param("n"), 8, []stream{{ys[0], 1}, {ys[1], 1}, {planes[0], 0}, {planes[1], 0}, {sources[0], 3}, {sources[1], 3}}, func() {
			sums := rgb{none, none, none}
			for row := range 2 {
				movePixels("VLD4", 16, sources[row])
				storeNext(luma(), 16, ys[row])
				sums = rgb{addPairs(sums.r, red), addPairs(sums.g, green), addPairs(sums.b, blue)}
			}
			for c, plane := range planes {
				storeNext(truncating.low(2, chroma(sums, c)), 8, plane)
			}
		})
	})
}

// newRGB returns a function that puts eight pixels into half of three registers. It takes half of 16
// samples of Y, and words of Cb and Cr that are centred on 0.
func newRGB() func(channels [3]vec, half int, y vec, yHalf int, cb, cr vec) {
	toRed, toBlue := constant(h16, w.RCr), constant(h16, w.BCb)
	constantIn(alpha, b8, 255)
	constantIn(matrix, h16, -w.GCb, -w.GCr)
	return func(channels [3]vec, half int, y vec, yHalf int, cb, cr vec) {
		for c, part := range []vec{
			sqrdmulh.of(h16, add.of(h16, cr, cr), toRed),
			rounding.of(h16, 15, func(four int) vec {
				return dotProduct(true, four, term{cb, matrix, 0, false}, term{cr, matrix, 1, false})
			}),
			sqrdmulh.of(h16, add.of(h16, cb, cb), toBlue),
		} {
			clipping.half(channels[c], b8, 0, half, addWide(part, yHalf, y))
		}
	}
}

func toRGBA() {
	function("toRGBAKernel", "rgba, y, cb, cr, n", func() {
		dst, yRow, cbRow, crRow := param("rgba"), param("y"), param("cb"), param("cr")
		centre, convert := constant(b8, 128), newRGB()
		advance(param("n"), 16, []stream{{dst, 2}, {yRow, 0}, {cbRow, 0}, {crRow, 0}}, func() {
			y, cb, cr := loadNext(yRow), loadNext(cbRow), loadNext(crRow)
			for eight := range 2 {
				convert([3]vec{red, green, blue}, eight, y, eight, usubl.of(b8, eight, cb, centre), usubl.of(b8, eight, cr, centre))
			}
			movePixels("VST4", 16, dst)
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
		advance(param("n"), 8, []stream{{src, 2}, {dst, 2}}, func() {
			movePixels("VLD4", 8, src)
			front, back := orr.of(b8, alpha, premultiplied), eor.of(b8, alpha, opaque)
			for c := range blue + 1 {
				total := uqadd.of(h16, uqadd.of(h16, umull.of(b8, 0, c, front), umull.of(b8, 0, background[c], back)), half)
				clipping.into(c, b8, 0, 1, func(int) vec { return ushl.of(h16, highHalf(total, reciprocal), down) }) // total / 255
			}
			orr.into(alpha, b8, alpha, opaque)
			movePixels("VST4", 8, dst)
		})
	})
}
