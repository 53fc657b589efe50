package main

import (
	"github.com/mmcloughlin/avo/operand"
)

// The kernels of package restore. Each follows its Go twin line by line, with a block in each 16-bit element.

const (
	tileRowBytes = 8 * 32
	tileBytes    = 64 * 32
)

// restoreShifts are x and y of package restore's shifts.
var restoreShifts = [4][2]int{{2, 3}, {3, 6}, {5, 2}, {6, 5}}

func times(a, factor op) vec        { return apply(asm.VPMULHRSW, a, factor) }
func spreadTwice(m mem) vec         { return unary(asm.VPBROADCASTD, m) }
func butterfly(a, b vec) (_, _ vec) { return add16(a, b), sub16(a, b) }

// itemsAtOnce is how many items of a tile a vector holds.
func itemsAtOnce() int { return vectorBytes / 32 }

// loadItems loads an item, and with AVX-512 also the one so many bytes on.
func loadItems(m mem, next int) vec {
	if wide() && next != 32 {
		return loadHalves(m, m.Offset(next))
	}
	return load(m)
}

func storeItems(v vec, m mem, next int) {
	if wide() && next != 32 {
		storeHalves(v, m, m.Offset(next))
		return
	}
	store(v, m)
}

// repeat runs body n times, and adds a step to each pointer after each.
func repeat(name string, n int, body func(), pointers []gpr, steps ...int) {
	left := asm.GP64()
	asm.MOVL(operand.U32(n), left.As32())
	asm.Label(name)
	body()
	for i, p := range pointers {
		asm.ADDQ(imm(steps[i]), p)
	}
	asm.DECL(left.As32())
	asm.JNZ(label(name))
}

func copyOf(r gpr) gpr {
	c := asm.GP64()
	asm.MOVQ(r, c)
	return c
}

// transposeWords transposes the 8x8 words in each lane.
func transposeWords(v [8]vec) [8]vec {
	for _, zip := range [3][2]func(...op){{asm.VPUNPCKLWD, asm.VPUNPCKHWD}, {asm.VPUNPCKLDQ, asm.VPUNPCKHDQ}, {asm.VPUNPCKLQDQ, asm.VPUNPCKHQDQ}} {
		var next [8]vec
		for i := range 4 {
			next[i], next[4+i] = apply(zip[0], v[2*i], v[2*i+1]), apply(zip[1], v[2*i], v[2*i+1])
		}
		v = next
	}
	return [8]vec{v[0], v[4], v[2], v[6], v[1], v[5], v[3], v[7]}
}

func restoreTiles() {
	function("fillTileKernel", "func(dst, src *byte)")
	dst, src := param("dst"), param("src")
	// Tiles are taken down a column, which the CPU cannot foresee. So fetch the blocks of the next column.
	var ahead gpr
	fetchNext := func() {
		for line := range 4 {
			asm.PREFETCHT1(at(ahead, 14*128+64*line))
		}
	}
	ahead = copyOf(src)
	repeat("row", 8, func() {
		fetchNext()
		var v [8]vec
		for i := range v {
			v[i] = loadLanes(at(src, 128*i), at(src, 128*(i+8)))
		}
		for x, items := range transposeWords(v) {
			store(items, at(dst, 32*x))
		}
	}, []gpr{dst, src, ahead}, tileRowBytes, 16, 4*64)
	ret()

	function("emptyTileKernel", "func(dst, src *byte)")
	dst, src = param("dst"), param("src")
	ahead = copyOf(dst)
	repeat("row", 8, func() {
		fetchNext()
		var v [8]vec
		for x := range v {
			v[x] = load(at(src, 32*x))
		}
		for i, rows := range transposeWords(v) {
			if i > 0 {
				asm.VMOVDQU(rows.AsX(), at(dst, 128*(i-1)))
			}
			if i < 7 {
				asm.VEXTRACTI128(selector(1), rows, at(dst, 128*(i+7)))
			}
		}
	}, []gpr{dst, src, ahead}, 16, tileRowBytes, 4*64)
	ret()
}

// tileCosines are cos(nπ/16)/2, with cos(π/4) in the place of the first.
var tileCosines = [8]int{23170, 16069, 15137, 13623, 11585, 9102, 6270, 3196}

func cosine(n int) mem { return wordsOf(tileCosines[n]) }

func rotateWords(a, b vec, cos, sin int) (_, _ vec) {
	return add16(times(a, cosine(cos)), times(b, cosine(sin))), sub16(times(a, cosine(sin)), times(b, cosine(cos)))
}

// A tilePass transforms the eight vectors that get gives, and hands the results to put.
type tilePass func(get func(i int) vec, put func(i int, v vec))

func forwardTilePass(get func(int) vec, put func(int, vec)) {
	var s, d [4]vec
	for i := range s {
		s[i], d[i] = butterfly(get(i), get(7-i))
	}
	two := func(i, j int) func(a, b vec) { return func(a, b vec) { put(i, a); put(j, b) } }
	two(0, 4)(butterfly(times(add16(s[0], s[3]), cosine(4)), times(add16(s[1], s[2]), cosine(4))))
	two(2, 6)(rotateWords(sub16(s[0], s[3]), sub16(s[1], s[2]), 2, 6))
	a, b := butterfly(d[0], times(add16(d[1], d[2]), cosine(0)))
	c, e := butterfly(d[3], times(sub16(d[1], d[2]), cosine(0)))
	two(1, 7)(rotateWords(a, c, 1, 7))
	two(5, 3)(rotateWords(b, e, 5, 3))
}

func inverseTilePass(get func(int) vec, put func(int, vec)) {
	var s, d [4]vec
	a, c := rotateWords(get(1), get(7), 1, 7)
	b, e := rotateWords(get(5), get(3), 5, 3)
	d[1], d[2] = butterfly(times(sub16(a, b), cosine(0)), times(sub16(c, e), cosine(0)))
	d[0], d[3] = add16(a, b), add16(c, e)
	outer, inner := butterfly(times(get(0), cosine(4)), times(get(4), cosine(4)))
	f, g := rotateWords(get(2), get(6), 2, 6)
	s[0], s[3] = butterfly(outer, f)
	s[1], s[2] = butterfly(inner, g)
	for i := range s {
		first, last := butterfly(s[i], d[i])
		put(i, first)
		put(7-i, last)
	}
}

func asItIs(v vec) vec { return v }

// passOverTile runs a pass over each of a tile's rows or columns, whose items are so many bytes apart.
func passOverTile(name string, pass tilePass, dst, src gpr, apart int, before, after func(vec) vec) {
	dst, src = copyOf(dst), copyOf(src)
	step := 32 + tileRowBytes - apart
	repeat(name, 8/itemsAtOnce(), func() {
		pass(func(i int) vec { return before(loadItems(at(src, i*apart), step)) }, func(i int, v vec) { storeItems(after(v), at(dst, i*apart), step) })
	}, []gpr{dst, src}, step*itemsAtOnce(), step*itemsAtOnce())
}

// forwardTileRows transforms the rows of a window's shifted blocks.
func forwardTileRows(dst, src, right gpr) {
	var offsets [8]gpr
	for x := range offsets {
		// From the eighth sample on, the block goes on at the start of the row, in the next lane.
		offsets[x] = asm.GP64()
		wrapped := asm.GP64()
		asm.LEAQ(at(right, x), offsets[x])
		asm.SHLQ(imm(5), offsets[x])
		asm.LEAQ(at(offsets[x], 2-tileRowBytes), wrapped)
		asm.CMPQ(offsets[x], imm(tileRowBytes))
		asm.CMOVQGE(wrapped, offsets[x])
	}
	row := copyOf(dst)
	repeat("rows", 8/itemsAtOnce(), func() {
		get := func(x int) vec { return loadItems(indexed(src, offsets[x], 1, 0), tileRowBytes) }
		forwardTilePass(get, func(x int, v vec) { storeItems(v, at(row, 32*x), tileRowBytes) })
	}, []gpr{row, src}, tileRowBytes*itemsAtOnce(), tileRowBytes*itemsAtOnce())
}

func restoreTransforms() {
	function(kernelName("forwardKernel"), "func(dst, src *byte, right int)")
	dst := param("dst")
	hold(cosine(0), cosine(4), cosine(1), cosine(7))
	forwardTileRows(dst, param("src"), param("right"))
	passOverTile("columns", forwardTilePass, dst, dst, tileRowBytes, asItIs, asItIs)
	ret()

	function(kernelName("toSamplesKernel"), "func(dst, stored *byte)")
	dst = param("dst")
	hold(cosine(0), cosine(4), cosine(1), cosine(7))
	widen := func(v vec) vec { return apply(asm.VPSLLW, v, imm(4)) }
	clip := func(v vec) vec { return apply(asm.VPMINSW, apply(asm.VPMAXSW, v, wordsOf(-128<<4)), wordsOf(127<<4)) }
	passOverTile("columns", inverseTilePass, dst, param("stored"), tileRowBytes, widen, asItIs)
	passOverTile("rows", inverseTilePass, dst, dst, 32, asItIs, clip)
	ret()
}

// quotientWords divides a float by each unsigned word.
func quotientWords(dividend, divisors vec) vec {
	var halves [2]vec
	for i, half := range zipWords(divisors, zero()) {
		halves[i] = unary(asm.VCVTTPS2DQ, divF(dividend, toFloat(half)))
	}
	return apply(asm.VPACKUSDW, halves[0], halves[1])
}

// onRamp evaluates the ramp at an address, and with AVX-512 the next one for the second item.
func onRamp(v vec, ramp mem) vec {
	field := func(i int) vec { return spreadTwice(ramp.Offset(4 * i)) }
	if wide() {
		both := loadHalfTwice(ramp)
		field = func(i int) vec { return permuteDwords(both, rampField(i)...) }
	}
	below := apply(asm.VPSUBUSW, field(0), v)
	return apply(asm.VPMULLW, apply(asm.VPMINUW, below, field(1)), field(2))
}

func rampField(i int) []int { return sequence(16, func(k int) int { return i + k/8*3 }) }

// restoreFindNoise keeps a column in registers from its forward transform to its inverse.
func restoreFindNoise() {
	function(kernelName("findNoiseKernel"), "func(dst, weights, src *byte, right int, r *byte)")
	dst := param("dst")
	hold(cosine(0), cosine(4))
	if wide() {
		hold(cosine(1), cosine(2), cosine(3), cosine(5), cosine(6), cosine(7), dwordsOf(rampField(0)...), dwordsOf(rampField(1)...), dwordsOf(rampField(2)...))
	}
	forwardTileRows(dst, param("src"), param("right"))
	column, ramps, kept := copyOf(dst), param("r"), load(wordsOf(63*511))
	repeat("columns", 8/itemsAtOnce(), func() {
		var noise [8]vec
		forwardTilePass(func(y int) vec { return load(at(column, y*tileRowBytes)) }, func(y int, c vec) {
			part := onRamp(unary(asm.VPABSW, c), at(ramps, 8*12*y))
			noise[y] = times(c, part)
			asm.VPSUBW(shr16(part, 6), kept, kept)
		})
		inverseTilePass(func(y int) vec { return noise[y] }, func(y int, v vec) { store(v, at(column, y*tileRowBytes)) })
	}, []gpr{column, ramps}, vectorBytes, 12*itemsAtOnce())
	if wide() {
		kept = sub16(add16(kept, pickLanes(kept, kept, 0x4E)), wordsOf(63*511))
	}
	passOverTile("back", inverseTilePass, dst, dst, 32, asItIs, asItIs)
	quarter := unary(asm.VPBROADCASTW, at(param("r"), 64*12))
	root := quotientWords(mulF(toFloat(shr32(quarter, 16)), floats(32767)), add16(quarter, kept))
	asm.VMOVDQU(apply(asm.VPMAXUW, shr16(times(root, root), 1), wordsOf(256)).AsY(), at(param("weights"), 0))
	ret()
}

// restoreSubtractNoise shares out the weights once for all samples that the same four shifted blocks cover.
func restoreSubtractNoise() {
	function("subtractNoiseKernel", "func(dst, samples, least, above, below *byte)")
	dst, samples, rows := param("dst"), param("samples"), [2]gpr{param("above"), param("below")}
	const noise, weights = 32, 32 + 4*tileBytes
	least, dividend := load(wordsOf(1<<14-1)), load(floats(1<<26-4))
	var shares [4]vec
	cover := func(k int) (blocks [4]mem) {
		for s, shift := range restoreShifts {
			blocks[s] = at(rows[1+(k>>3-shift[1])>>3], 2*((k&7-shift[0])>>3))
		}
		return blocks
	}
	var done [64]bool
	for first := range done {
		if done[first] {
			continue
		}
		blocks := cover(first)
		for s := range shares {
			shares[s] = load(blocks[s].Offset(weights + 32*s))
			if x, y := first&7, first>>3; (x == 0 || x == restoreShifts[s][0]) && (y == 0 || y == restoreShifts[s][1]) {
				asm.VPMINUW(shares[s], least, least)
			}
		}
		reciprocal := quotientWords(dividend, sum(add16, shares[:]...))
		for s, weight := range shares {
			shares[s] = apply(asm.VPSLLW, apply(asm.VPMULHUW, apply(asm.VPSLLW, weight, imm(2)), reciprocal), imm(3))
		}
		for k := range done {
			if cover(k) != blocks {
				continue
			}
			v := load(at(samples, 32*k))
			for s, shift := range restoreShifts {
				item := (k>>3-shift[1])&7*8 + (k&7-shift[0])&7
				v = sub16(v, times(shares[s], blocks[s].Offset(noise+s*tileBytes+32*item)))
			}
			store(v, at(dst, 32*k))
			done[k] = true
		}
	}
	store(least, at(param("least"), 0))
	ret()
}

func restoreMove() {
	function("moveKernel", "func(t, stored, counts, leastWeights, r *byte)")
	t, stored, rules, none := param("t"), param("stored"), param("r"), zero()
	const ruleBytes, trustAt, calmAt = 20, 64 * 20, 64*20 + 12
	isZero := func(v op) vec { return apply(asm.VPCMPEQW, none, v) }
	nonzero := load(wordsOf(63))
	for k := 1; k < 64; k++ {
		asm.VPADDW(isZero(at(stored, 32*k)), nonzero, nonzero)
	}
	store(nonzero, at(param("counts"), 0))
	atEdge := and(isZero(nonzero), apply(asm.VPCMPGTW, spreadTwice(at(rules, calmAt)), at(param("leastWeights"), 0)))
	trust := plain(asm.VPANDN, atEdge, shr16(onRamp(nonzero, at(rules, trustAt)), 4))
	repeat("item", 64, func() {
		c := load(at(stored, 0))
		mask := isZero(c)
		choose := func(ofZero, other int) vec {
			v := vector()
			asm.VPBLENDVB(mask, spreadTwice(at(rules, ofZero)), spreadTwice(at(rules, other)), v)
			return v
		}
		gain, limit := choose(0, 8), choose(4, 12)
		way := times(sub16(load(at(t, 0)), apply(asm.VPSLLW, c, imm(4))), gain)
		way = sub16(way, plain(asm.VPSIGNW, spreadTwice(at(rules, 16)), c))
		way = apply(asm.VPMINSW, apply(asm.VPMAXSW, way, sub16(none, limit)), limit)
		store(add16(c, times(way, trust)), at(t, 0))
	}, []gpr{t, stored, rules}, 32, 32, ruleBytes)
	ret()
}
