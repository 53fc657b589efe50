package main

import "fmt"

// sliceHeader is the size of a slice, whose first word points to its elements.
const sliceHeader = 24

func zeroed() vec {
	v := fresh()
	emit("VMOVI $0, V#.B16", v)
	return v
}

// roundingShift returns a function that shifts 32-bit lanes right, rounding, by
// the kernel's argument "shift".
func roundingShift() func(vec) vec {
	shift, count := param("shift"), fresh()
	emitf("NEG %s, %[1]s", shift)
	emit(fmt.Sprintf("VDUP %s, V#.S4", shift), count)
	return func(v vec) vec { return srshl.of(s32, v, count) }
}

// resizeDown sums 64 columns at a time.
func resizeDown() {
	function("sumDownKernel", "dst, rows, weights, taps, n, shift", func() {
		dst, rows, weights, taps := param("dst"), param("rows"), param("weights"), param("taps")
		shiftRight := roundingShift()
		row, weight, left := newGP(), newGP(), newGP()
		sweep(param("n"), 64, func(i gp) {
			var sums [16]vec
			for j := range sums {
				sums[j] = zeroed()
			}
			emitf("MOVD %s, %s", rows, row)
			emitf("MOVD %s, %s", weights, weight)
			emitf("MOVD %s, %s", taps, left)
			emit("row:")
			w := fresh()
			emit(fmt.Sprintf("VLD1R.P 2(%s), [V#.H8]", weight), w)
			emitf("MOVD.P %d(%s), %s", sliceHeader, row, pointer)
			at(pointer, i, 0)
			emitf("VLD1 (%s), [V0.B16, V1.B16, V2.B16, V3.B16]", pointer)
			for sixteen := range 4 {
				for eight := range 2 {
					words := widen(eight, vec(sixteen))
					for four := range 2 {
						smlal.into(sums[4*sixteen+2*eight+four], h16, four, words, w)
					}
				}
			}
			emitf("SUBS $1, %s", left)
			emit("BNE row")
			at(dst, i, 1)
			words := func(j int) vec { return uzp1.of(h16, shiftRight(sums[j]), shiftRight(sums[j+1])) }
			for j := 0; j < len(sums); j += 4 {
				storePair(words(j), words(j+2), pointer, 8*j)
			}
		})
	})
}

// resizeAcross writes kernels that make groups of 8 outputs. Those for one and
// two chunks of 8 taps are unrolled; the last takes any more.
func resizeAcross() {
	const arguments = "dst, columns, firsts, weights, groups, shift"
	function("sumAcross8Kernel", arguments, func() { acrossGroups(1) })
	function("sumAcross16Kernel", arguments, func() { acrossGroups(2) })
	function("sumAcrossKernel", arguments+", chunks", func() { acrossGroups(0) })
}

func acrossGroups(unrolled int) {
	dst, columns, firsts, weights, groups := param("dst"), param("columns"), param("firsts"), param("weights"), param("groups")
	shiftRight := roundingShift()
	var sources [8]gp
	for j := range sources {
		sources[j] = newGP()
	}
	left := newGP()
	emit("group:")
	for j := 0; j < len(sources); j += 2 {
		emitf("LDPW.P 8(%s), (%s, %s)", firsts, sources[j], sources[j+1])
	}
	var sums [2][4]vec // the weights of outputs j and j+4 alternate
	for j := range 4 {
		pair := [2]gp{sources[j], sources[j+4]}
		for side, source := range pair {
			emitf("ADD %s<<1, %s, %[1]s", source, columns)
			sums[side][j] = none
		}
		chunk := func(samples [2]vec) {
			w := [2]vec{fresh(), fresh()}
			emit(fmt.Sprintf("FLDPQ.P 32(%s), (F#, F#)", weights), w[0], w[1])
			for side := range pair {
				total := &sums[side][j]
				if *total == none {
					*total = smull.of(h16, 0, samples[side], w[side])
				} else {
					smlal.into(*total, h16, 0, samples[side], w[side])
				}
				smlal.into(*total, h16, 1, samples[side], w[side])
			}
		}
		if unrolled == 2 {
			a0, a1 := loadPair(pair[0], 0)
			b0, b1 := loadPair(pair[1], 0)
			chunk([2]vec{a0, b0})
			chunk([2]vec{a1, b1})
			continue
		}
		next := func() { chunk([2]vec{loadNext(pair[0]), loadNext(pair[1])}) }
		next()
		if unrolled == 0 {
			emitf("SUB $1, %s, %s", paramIn(left, "chunks"), left)
			repeat(fmt.Sprint("chunk", j), left, next)
		}
	}
	words := saturating.of(h16, 0, func(side int) vec {
		s := sums[side]
		return shiftRight(addp.of(s32, addp.of(s32, s[0], s[1]), addp.of(s32, s[2], s[3])))
	})
	store(clipping.low(0, words), 8, dst, 0)
	emitf("ADD $8, %s", dst)
	emitf("SUBS $1, %s", groups)
	emit("BNE group")
}

// loadNext reads 16 bytes, and moves base past them.
func loadNext(base gp) vec {
	v := fresh()
	emit(fmt.Sprintf("FMOVQ.P 16(%s), F#", base), v)
	return v
}

// splitChannels turns 16 pixels at a time into 16 samples of each of four rows.
func splitChannels() {
	function("splitKernel", "c0, c1, c2, c3, pixels, n", func() {
		rows, pixels := []gp{param("c0"), param("c1"), param("c2"), param("c3")}, param("pixels")
		sweep(param("n"), 16, func(i gp) {
			emitf("VLD4 (%s), [V0.B16, V1.B16, V2.B16, V3.B16]", at(pixels, i, 2))
			for c, row := range rows {
				store(vec(c), 16, at(row, i, 0), 0)
			}
		})
	})
}
