package main

import "github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"

// Both transforms work on neighbouring blocks, one in each 128-bit lane.
// A register holds a row, so the pass down the columns is plain arithmetic
// between registers, and the pass along a row is a matrix product within one.
// Nothing is ever transposed.

func basis(x, u int) int { return weights.Basis(8, x, u) }

// rowAddresses returns the addresses of eight rows that start at base.
func rowAddresses(base, stride gpr) (rows [8]mem) {
	triple, lower := asm.GP64(), asm.GP64()
	asm.LEAQ(indexed(stride, stride, 2, 0), triple)
	asm.LEAQ(indexed(base, stride, 4, 0), lower)
	for i, r := range []gpr{base, lower} {
		copy(rows[4*i:], []mem{at(r, 0), indexed(r, stride, 1, 0), indexed(r, stride, 2, 0), indexed(r, triple, 1, 0)})
	}
	return rows
}

// element returns the address of item i in an array of items of the given size.
func element(base, i gpr, size int) gpr {
	p := asm.GP64()
	asm.IMUL3Q(imm(size), i, p)
	asm.ADDQ(base, p)
	return p
}

// rowWeights returns the weights for frequencies 4h to 4h+3: of the folded
// samples as they lie, or with their halves swapped.
func rowWeights(h int, swapped bool) (w []int) {
	for i := range 4 {
		x := i & 2
		if swapped {
			x = 2 - x
		}
		w = append(w, basis(x, 4*h+i), basis(x+1, 4*h+i))
	}
	return w
}

// foldOrder pairs samples x and 7-x of each block.
func foldOrder() mem {
	order := []int{0, 7, 1, 6, 0, 7, 1, 6, 2, 5, 3, 4, 2, 5, 3, 4}
	return bytesOf(sequence(vectorBytes, func(i int) int { return 8*(i/16) + order[i%16] })...)
}

// forwardRounding returns what is added to frequencies 4h to 4h+3 of a row.
func forwardRounding(h int) mem {
	round := []int{1 << 10, 1 << 10, 1 << 10, 1 << 10}
	if h == 0 {
		round[0] -= 8 * 128 * basis(0, 0) // the level shift
	}
	return dwordsOf(round...)
}

// forwardRow transforms 8 samples of each block.
func forwardRow(src mem) vec {
	samples := loadHalfTwice(src)
	if wide() {
		samples = permuteBytes(samples, foldOrder())
	} else {
		samples = shuffle(samples, foldOrder())
	}
	// Sums s and differences d of samples x and 7-x, as s0 s1 d0 d1 s2 s3 d2 d3.
	folded := dotBytes(samples, 1, 1, 1, 1, 1, -1, 1, -1)
	swapped := apply(asm.VPSHUFD, folded, selector(0x4E))
	var halves [2]vec
	for h := range 2 {
		if !wide() {
			halves[h] = sar32(addDot(dot(folded, rowWeights(h, false)...), swapped, rowWeights(h, true)...), 10)
			continue
		}
		total := addDot(forwardRounding(h), folded, rowWeights(h, false)...)
		halves[h] = sar32(addDot(total, swapped, rowWeights(h, true)...), 11)
	}
	return packRounded(halves)
}

// packRounded packs two halves into words. With AVX2 they have kept one more bit, which is rounded
// off here: one step for both. AVX-512 adds its rounding as it multiplies, for nothing.
func packRounded(halves [2]vec) vec {
	packed := packWords(halves[0], halves[1])
	if wide() {
		return packed
	}
	return apply(asm.VPMULHRSW, packed, wordsOf(1<<14))
}

// forwardColumn returns frequency v from zipped pairs of folded rows.
func forwardColumn(v int, pairs ...[2]vec) vec {
	var halves [2]vec
	for h := range 2 {
		var total op
		shift := 14
		if wide() {
			total, shift = dwordsOf(1<<14), 15
		}
		for i, pair := range pairs {
			if total == nil {
				total = dot(pair[h], basis(2*i, v), basis(2*i+1, v))
			} else {
				total = addDot(total, pair[h], basis(2*i, v), basis(2*i+1, v))
			}
		}
		halves[h] = sar32(total, shift)
	}
	return packRounded(halves)
}

func forward() {
	function(kernelName("forwardKernel"), "func(dst, src *byte, stride, n int)")
	dst, src, stride := param("dst"), param("src"), param("stride")
	hold(wordsOf(rowWeights(0, false)...), wordsOf(rowWeights(0, true)...), wordsOf(rowWeights(1, false)...), wordsOf(rowWeights(1, true)...))
	holdIfWide(foldOrder(), forwardRounding(0), forwardRounding(1), bytesOf(1, 1, 1, 1, 1, -1, 1, -1), dwordsOf(1<<14), wordsOf(basis(0, 0)))
	sweep(param("n"), lanes(), func(i gpr) {
		rows := rowAddresses(element(src, i, 8), stride)
		var s, d [4]vec
		for y := range 4 {
			asm.Commentf("Along rows %d and %d.", y, 7-y)
			top, bottom := forwardRow(rows[y]), forwardRow(rows[7-y])
			s[y], d[y] = add16(top, bottom), sub16(top, bottom)
		}
		asm.Comment("Down the columns.")
		outer, inner := add16(s[0], s[3]), add16(s[1], s[2])
		even := zipWords(sub16(s[0], s[3]), sub16(s[1], s[2]))
		odd01, odd23 := zipWords(d[0], d[1]), zipWords(d[2], d[3])
		frequency := func(v int) vec {
			switch v {
			case 0:
				total := add16(outer, inner)
				if !wide() {
					total = add16(total, wordsOf(-1<<15, 0, 0, 0, 0, 0, 0, 0)) // the level shift of all 8 rows
				}
				return apply(asm.VPMULHRSW, total, wordsOf(basis(0, 0)))
			case 4:
				return apply(asm.VPMULHRSW, sub16(outer, inner), wordsOf(basis(0, 4)))
			case 2, 6:
				return forwardColumn(v, even)
			}
			return forwardColumn(v, odd01, odd23)
		}
		out := element(dst, i, 128)
		for v := 0; v < 8; v += lanes() {
			var results []vec
			for k := range lanes() {
				results = append(results, frequency(v+k))
			}
			for block, part := range transposeLanes(results) {
				store(part, at(out, 128*block+16*v))
			}
		}
	})
	ret()
}
