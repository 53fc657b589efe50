package main

import w "github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"

// ahead is how many bytes early a picture's pixels are fetched. The CPU's own
// prefetcher stops at the end of each page.
const ahead = 8192

// pixels holds a vector of pixels, or sums of pixels, as the word pairs (R, B) and
// (G, G). Green's weight in Y needs 16 bits, so it is applied in two halves.
type pixels struct{ rb, gg vec }

func loadPixels(m mem) pixels {
	v := load(m)
	return pixels{
		and(v, wordsOf(0xFF)),
		shuffle(v, greenTwice()),
	}
}

func greenTwice() mem { return bytesOf(1, -1, 1, -1, 5, -1, 5, -1, 9, -1, 9, -1, 13, -1, 13, -1) }

func (p pixels) luma() vec {
	return shr32(addDot(addDot(dwordsOf(w.Half), p.rb, w.YR, w.YB), p.gg, w.YG/2), 16)
}

// chroma returns Cb and Cr. The weights are negated, since a word holds
// -32768 but not 32768.
func (p pixels) chroma(shift int) (cb, cr vec) {
	offset := load(inRegister(chromaOffset(shift)))
	cb = shr32(sub32(offset, addDot(dot(p.rb, w.CbR, -w.Half), p.gg, w.CbG, 0)), shift)
	cr = shr32(sub32(offset, addDot(dot(p.rb, -w.Half, w.CrB), p.gg, w.CrG, 0)), shift)
	return cb, cr
}

func chromaOffset(shift int) mem { return dwordsOf(128<<shift + 1<<(shift-1) - 1) }

// holdChromaIfWide keeps the constants of chroma in registers.
func holdChromaIfWide(shift int) {
	holdIfWide(chromaOffset(shift), wordsOf(w.CbR, -w.Half), wordsOf(w.CbG, 0), wordsOf(-w.Half, w.CrB), wordsOf(w.CrG, 0))
}

// unpackedOrder undoes the lane split of two rounds of packing.
func unpackedOrder() []int {
	return sequence(4*lanes(), func(i int) int { return 4*(i%lanes()) + i/lanes() })
}

// storeSamples writes a vector of samples that went through two rounds of packing.
func storeSamples(words [2]vec, dst mem) {
	store(permuteDwords(packBytes(words[0], words[1]), unpackedOrder()...), dst)
}

// prefetchPair fetches the cache lines of two vectors.
func prefetchPair(m mem) {
	for offset := 0; offset < 2*vectorBytes; offset += 64 {
		asm.PREFETCHT0(m.Offset(offset))
	}
}

func toYCbCr() {
	function(kernelName("toYCbCrKernel"), "func(y, cb, cr, rgba *byte, n int)")
	y, cb, cr, src := param("y"), param("cb"), param("cr"), param("rgba")
	hold(wordsOf(0xFF), greenTwice(), wordsOf(w.YR, w.YB))
	holdIfWide(wordsOf(w.YG/2), dwordsOf(w.Half), dwordsOf(unpackedOrder()...))
	holdChromaIfWide(16)
	sweep(param("n"), vectorBytes, func(i gpr) {
		var ys, cbs, crs [2]vec
		for half := range 2 {
			pair := indexed(src, i, 4, 2*vectorBytes*half)
			prefetchPair(pair.Offset(ahead))
			a, b := loadPixels(pair), loadPixels(pair.Offset(vectorBytes))
			ys[half] = packWords(a.luma(), b.luma())
			cbA, crA := a.chroma(16)
			cbB, crB := b.chroma(16)
			cbs[half], crs[half] = packWords(cbA, cbB), packWords(crA, crB)
		}
		storeSamples(ys, indexed(y, i, 1, 0))
		storeSamples(cbs, indexed(cb, i, 1, 0))
		storeSamples(crs, indexed(cr, i, 1, 0))
	})
	ret()
}

func toGray() {
	function("toGrayKernel", "func(y, rgba *byte, n int)")
	y, src := param("y"), param("rgba")
	sweep(param("n"), 32, func(i gpr) {
		var ys [2]vec
		for half := range 2 {
			asm.PREFETCHT0(indexed(src, i, 4, 64*half+ahead))
			a, b := loadPixels(indexed(src, i, 4, 64*half)), loadPixels(indexed(src, i, 4, 64*half+32))
			ys[half] = packWords(a.luma(), b.luma())
		}
		storeSamples(ys, indexed(y, i, 1, 0))
	})
	ret()
}

// addNeighbours adds pixels 0+1, 2+3, ... of a and then b. Each lane holds two
// sums of a and two of b.
func addNeighbours(a, b vec) vec {
	even, odd := vector(), vector()
	asm.VSHUFPS(selector(0x88), b, a, even)
	asm.VSHUFPS(selector(0xDD), b, a, odd)
	return add16(even, odd)
}

// sortChroma gives Cb the low half and Cr the high half. Each lane of packed has
// four samples of Cb and of Cr from addNeighbours, and then four more of each.
func sortChroma(packed vec) vec {
	if wide() {
		return permuteBytes(packed, bytesOf(sequence(64, func(i int) int {
			return 16*(i/2%4) + 8*(i/16%2) + 4*(i/32) + 2*(i/8%2) + i%2
		})...))
	}
	return shuffle(permuteDwords(packed, 0, 4, 2, 6, 1, 5, 3, 7), bytesOf(0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15))
}

func toYCbCr420() {
	function(kernelName("toYCbCr420Kernel"), "func(y0, y1, cb, cr, rgba0, rgba1 *byte, n int)")
	y := [2]gpr{param("y0"), param("y1")}
	cb, cr := param("cb"), param("cr")
	src := [2]gpr{param("rgba0"), param("rgba1")}
	hold(wordsOf(0xFF), greenTwice(), wordsOf(w.YR, w.YB), wordsOf(w.YG/2), dwordsOf(w.Half))
	rowOrder := sequence(4*lanes(), func(i int) int { return 4*(i%lanes()) + 2*(i/lanes()%2) + i/(2*lanes()) })
	holdIfWide(dwordsOf(rowOrder...))
	holdChromaIfWide(18)
	asm.Comment("While the arithmetic runs, memory fetches the pair of rows after the next.")
	stride, later := asm.GP64(), [2]gpr{asm.GP64(), asm.GP64()}
	asm.MOVQ(src[1], stride)
	asm.SUBQ(src[0], stride)
	asm.LEAQ(indexed(src[0], stride, 4, 0), later[0])
	asm.LEAQ(indexed(src[1], stride, 4, 0), later[1])
	sweep(param("n"), vectorBytes/2, func(i gpr) {
		var chroma [2]vec
		for half := range 2 {
			prefetchPair(indexed(later[0], i, 8, 2*vectorBytes*half))
			prefetchPair(indexed(later[1], i, 8, 2*vectorBytes*half))
			var luma [2]vec
			var columns [2]pixels
			for q := range 2 {
				top := loadPixels(indexed(src[0], i, 8, vectorBytes*(2*half+q)))
				above := top.luma()
				bottom := loadPixels(indexed(src[1], i, 8, vectorBytes*(2*half+q)))
				columns[q] = pixels{add16(top.rb, bottom.rb), add16(top.gg, bottom.gg)}
				luma[q] = packWords(above, bottom.luma())
			}
			rows := permuteDwords(packBytes(luma[0], luma[1]), rowOrder...)
			storeHalves(rows, indexed(y[0], i, 2, vectorBytes/2*half), indexed(y[1], i, 2, vectorBytes/2*half))
			squares := pixels{addNeighbours(columns[0].rb, columns[1].rb), addNeighbours(columns[0].gg, columns[1].gg)}
			chroma[half] = packWords(squares.chroma(18))
		}
		storeHalves(sortChroma(packBytes(chroma[0], chroma[1])), indexed(cb, i, 1, 0), indexed(cr, i, 1, 0))
	})
	ret()
}

func flatten() {
	function("flattenKernel", "func(dst, src *byte, n int, background, premultiplied uint64)")
	dst, src := param("dst"), param("src")
	background, premultiplied := asm.YMM(), asm.YMM()
	for _, p := range []struct {
		name string
		to   vec
	}{{"background", background}, {"premultiplied", premultiplied}} {
		asm.VMOVQ(param(p.name), p.to.AsX())
		asm.VPBROADCASTQ(p.to.AsX(), p.to)
	}
	opaque, none := load(dwordsOf(0xFF<<24)), zero()
	sweep(param("n"), 8, func(i gpr) {
		v := load(indexed(src, i, 4, 0))
		asm.PREFETCHT0(indexed(src, i, 4, ahead))
		asm.VPTEST(opaque, v)
		asm.JCS(label("store"))
		var halves [2]vec
		for h, widen := range []func(...op){asm.VPUNPCKLBW, asm.VPUNPCKHBW} {
			c := apply(widen, v, none)
			alpha := shuffle(c, wordsOf(0x0706, 0x0706, 0x0706, 0x0706, 0x0F0E, 0x0F0E, 0x0F0E, 0x0F0E))
			front := apply(asm.VPMULLW, c, or(alpha, premultiplied))
			back := apply(asm.VPMULLW, background, xor(alpha, wordsOf(0xFF)))
			total := apply(asm.VPADDUSW, apply(asm.VPADDUSW, front, back), wordsOf(127))
			halves[h] = shr16(apply(asm.VPMULHUW, total, wordsOf(0x8081)), 7) // total / 255
		}
		asm.VPOR(opaque, packBytes(halves[0], halves[1]), v)
		asm.Label("store")
		asm.VMOVDQU(v, indexed(dst, i, 4, 0))
	})
	ret()
}

// pixelOrder picks 16 pixels from lanes of 8 R and 8 B, and lanes of 8 G and 8 A.
func pixelOrder(first int) mem {
	return bytesOf(sequence(64, func(i int) int {
		x := first + i/4
		return 16*(x/8) + x%8 + 64*(i%2) + 8*(i/2%2)
	})...)
}

func zipChannels(rb, ga vec) (first, second vec) {
	if wide() {
		return permuteTwo(asm.VPERMI2B, rb, ga, pixelOrder(0)), permuteTwo(asm.VPERMI2B, rb, ga, pixelOrder(16))
	}
	quads := zipWords(apply(asm.VPUNPCKLBW, rb, ga), apply(asm.VPUNPCKHBW, rb, ga))
	return joinLanes(quads[0], quads[1])
}

func greenWeights() mem { return wordsOf(-w.GCb, -w.GCr) }

// rgbOf takes chroma that is centred on 0, and does not clip.
func rgbOf(y, cb, cr vec) (r, g, b vec) {
	r = add16(y, apply(asm.VPMULHRSW, add16(cr, cr), wordsOf(w.RCr)))
	b = add16(y, apply(asm.VPMULHRSW, add16(cb, cb), wordsOf(w.BCb)))
	pairs := zipWords(cb, cr)
	for h, pair := range pairs {
		pairs[h] = sar32(addDot(dwordsOf(1<<14), pair, -w.GCb, -w.GCr), 15)
	}
	return r, add16(y, packWords(pairs[0], pairs[1])), b
}

func toRGBA() {
	function(kernelName("toRGBAKernel"), "func(rgba, y, cb, cr *byte, n int)")
	dst, yRow, cbRow, crRow := param("rgba"), param("y"), param("cb"), param("cr")
	centre, opaque := load(wordsOf(128)), load(wordsOf(255))
	hold(dwordsOf(1<<14), wordsOf(w.RCr), wordsOf(w.BCb), greenWeights())
	if wide() {
		hold(pixelOrder(0), pixelOrder(16))
	}
	n, below := param("n"), asm.GP64()
	asm.LEAQ(indexed(dst, n, 4, 0), below)
	sweep(n, vectorBytes/2, func(i gpr) {
		y, cb, cr := sumAcross(yRow, i, 1), sub16(sumAcross(cbRow, i, 1), centre), sub16(sumAcross(crRow, i, 1), centre)
		r, g, b := rgbOf(y, cb, cr)
		first, second := zipChannels(packBytes(r, b), packBytes(g, opaque))
		for offset := 0; offset < 2*vectorBytes; offset += 64 {
			asm.PREFETCHT1(indexed(below, i, 4, 1024+offset)) // the next row, which in a large picture is not in cache
		}
		store(first, indexed(dst, i, 4, 0))
		store(second, indexed(dst, i, 4, vectorBytes))
	})
	ret()
}
