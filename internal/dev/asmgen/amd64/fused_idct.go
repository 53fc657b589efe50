package main

import (
	"fmt"
	"slices"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// A fuser writes the way from two blocks in zigzag order, one in each lane, to their
// size x size samples. The blocks have no frequency beyond the first band both ways.
type fuser struct {
	size, band int
	eighths    [8]vec    // of the blocks, dequantized
	halves     [4][2]vec // in their place, for AVX-512
}

// A term is two frequencies of four lines, zipped for VPMADDWD.
type term struct {
	u      [2]int
	values op
}

func (k *fuser) counts(u int) bool {
	return u < k.band && (weights.Basis(k.size, 0, u) != 0 || weights.Basis(k.size, 1, u) != 0)
}

// pass transforms four lines. Result i has their sample 2i in its low words, and sample 2i+1 above them.
func (k *fuser) pass(terms []term, rounding mem, shift int) []vec {
	// The even frequencies' products serve for two samples, with one sign or the other.
	type product struct{ u, weights [2]int }
	known := map[product]vec{}
	part := func(x, parity int) (total vec) {
		for _, t := range terms {
			w := [2]int{weights.Basis(k.size, x, t.u[0]), weights.Basis(k.size, x, t.u[1])}
			if t.u[0]%2 != parity || w == [2]int{} {
				continue
			}
			if opposite, ok := known[product{t.u, [2]int{-w[0], -w[1]}}]; ok {
				total = sub32(total, opposite)
				continue
			}
			if wide() && parity == 1 && total != nil {
				total = addDot(total, t.values, w[:]...)
				continue
			}
			p, ok := known[product{t.u, w}]
			if !ok {
				p = dot(t.values, w[:]...)
				if t.u[0] == 0 {
					p = add32(p, rounding)
				}
				known[product{t.u, w}] = p
			}
			if total == nil {
				total = p
			} else {
				total = add32(total, p)
			}
		}
		return total
	}
	samples, packed := make([]vec, k.size), make([]vec, k.size/2)
	for x := range k.size / 2 {
		even, odd := part(x, 0), part(x, 1)
		mirror := k.size - 1 - x
		samples[x], samples[mirror] = sar32(add32(even, odd), shift), sar32(sub32(even, odd), shift)
		for _, i := range []int{x / 2, mirror / 2} {
			if packed[i] == nil && samples[2*i] != nil && samples[2*i+1] != nil {
				packed[i] = packWords(samples[2*i], samples[2*i+1])
			}
		}
	}
	return packed
}

// columnTerms picks four columns out of the zigzag order.
func (k *fuser) columnTerms(columns [4]int) (terms []term) {
	rowPairs := [][2]int{{0, 4}, {2, 6}, {1, 3}, {5, 7}}
	if k.band == 4 {
		rowPairs = [][2]int{{0, 2}, {1, 3}}
	}
	if wide() {
		return k.columnTermsWide(columns, rowPairs)
	}
	for _, rows := range rowPairs {
		var total vec
		for e, eighth := range k.eighths {
			control := sequence(8, func(i int) int {
				place := slices.Index(zigzagOrder, 8*rows[i%2]+columns[i/2])
				if place/8 != e || !k.counts(rows[i%2]) || !k.counts(columns[i/2]) {
					return -1
				}
				return place%8*0x0202 + 0x0100
			})
			if slices.Max(control) < 0 {
				continue
			}
			if part := shuffle(eighth, wordsOf(control...)); total == nil {
				total = part
			} else {
				total = or(total, part)
			}
		}
		if total != nil {
			terms = append(terms, term{rows, total})
		}
	}
	return terms
}

// columns transforms four columns, and returns them as two terms of every four rows.
func (k *fuser) columns(columns [4]int, terms []term) (rows [][]term) {
	packed := k.pass(terms, columnRounding(), 11)
	for y := 0; y < len(packed); y += 2 {
		upper, lower := packed[y], packed[min(y+1, len(packed)-1)]
		first, second := vector(), vector()
		asm.VSHUFPS(selector(0x88), lower, upper, first)
		asm.VSHUFPS(selector(0xDD), lower, upper, second)
		rows = append(rows, []term{{[2]int(columns[:2]), first}, {[2]int(columns[2:]), second}})
	}
	return rows
}

// rows transforms four rows, and writes them.
func (k *fuser) rows(terms []term, out []mem) {
	if len(terms) == 4 && k.size > 2 {
		// From (0, 2) and (6, 4) to (0, 4) and (6, 2), whose products serve twice.
		a, b := evenAndOddWords(terms[0].values, terms[2].values), evenAndOddWords(terms[2].values, terms[0].values)
		terms[0], terms[2] = term{[2]int{0, 4}, a}, term{[2]int{6, 2}, b}
	}
	packed := k.pass(terms, rowRounding(), 18)
	if wide() {
		k.storeRowsWide(packed, out)
		return
	}
	byRows := func(a, b vec) vec {
		return shuffle(packBytes(a, b), bytesOf(sequence(16, func(i int) int { return i%4*4 + i/4 })...))
	}
	switch k.size {
	case 8:
		left, right := byRows(packed[0], packed[1]), byRows(packed[2], packed[3])
		storeHalves(unzipQuads(apply(asm.VPUNPCKLDQ, left, right)), out[0], out[1])
		storeHalves(unzipQuads(apply(asm.VPUNPCKHDQ, left, right)), out[2], out[3])
	case 4:
		both := byRows(packed[0], packed[1])
		second := highLane(both)
		for y, zip := range []func(...op){asm.VPUNPCKLDQ, asm.VPUNPCKHDQ} {
			pair := asm.XMM()
			zip(second, both.AsX(), pair)
			asm.VMOVQ(pair, out[2*y])
			asm.VMOVHPS(pair, out[2*y+1])
		}
	case 2:
		both := shuffle(packBytes(packed[0], packed[0]), bytesOf(0, 4, 1, 5))
		pair := highLane(both)
		asm.VPUNPCKLWD(pair, both.AsX(), pair)
		asm.VMOVD(pair, out[0])
		asm.VPEXTRD(selector(1), pair, out[1])
	}
}

func evenAndOddWords(even, odd op) vec {
	if wide() {
		v := load(even)
		asm.VPTERNLOGD(selector(0xE4), wordsOf(-1, 0), odd, v)
		return v
	}
	v := vector()
	asm.VPBLENDW(selector(0xAA), odd, even, v)
	return v
}

func highLane(v vec) vec {
	high := asm.XMM()
	asm.VEXTRACTI128(selector(1), v, high)
	return high
}

// transform writes the samples. spill has room for the four terms that wait while registers are short.
func (k *fuser) transform(out [8]mem, spill mem) {
	left, right := [4]int{0, 2, 1, 3}, [4]int{6, 4, 5, 7}
	var waiting []term
	if k.band == 8 {
		waiting = k.columnTerms(right)
	}
	if !wide() {
		for i, t := range waiting {
			store(t.values, spill.Offset(32*i))
		}
	}
	rows := k.columns(left, k.columnTerms(left))
	if !wide() {
		for i := range waiting {
			waiting[i].values = load(spill.Offset(32 * i))
		}
	}
	if k.band == 8 {
		for i, terms := range k.columns(right, waiting) {
			rows[i] = append(rows[i], terms...)
		}
	}
	for i, terms := range rows {
		k.rows(terms, out[4*i:])
	}
}

// flat writes the samples of blocks that have only DC: it is 8 times their value.
func (k *fuser) flat(out [8]mem) {
	v := apply(asm.VPSRAW, apply(asm.VPADDSW, k.eighths[0], wordsOf(128<<3+4)), imm(3))
	v = shuffle(packBytes(v, v), zero())
	row := highLane(v)
	map[int]func(...op){8: asm.VPUNPCKLQDQ, 4: asm.VPUNPCKLDQ, 2: asm.VPUNPCKLWD}[k.size](row, v.AsX(), row)
	for _, m := range out[:k.size] {
		map[int]func(a, b op){8: store, 4: asm.VMOVQ, 2: asm.VMOVD}[k.size](row, m)
	}
}

// beyond returns the coefficients of an eighth that lie outside the first band x band.
func (k *fuser) beyond(e, band int) vec {
	return and(k.eighths[e], wordsOf(sequence(8, func(i int) int {
		if index := zigzagOrder[8*e+i]; max(index/8, index%8) < band {
			return 0
		}
		return -1
	})...))
}

// inverseArguments are those of a fused kernel. The blocks of a pair are gap apart, and the pairs step.
type inverseArguments struct{ dst, stride, first, second, dirty, gap, step, stepBytes, pairs, steps gpr }

func beginInverse(name string) (a inverseArguments) {
	function(name, "func(dst *byte, stride int, src, dirty *byte, second, step, pairs int, steps *byte, dcOffset int)")
	a.dst, a.stride, a.first, a.dirty = param("dst"), param("stride"), param("src"), param("dirty")
	a.gap, a.step, a.pairs, a.steps = param("second"), param("step"), param("pairs"), param("steps")
	a.second, a.stepBytes = element(a.first, a.gap, 128), param("step")
	asm.SHLQ(imm(7), a.stepBytes)
	return a
}

// markClean moves past the marks of one pair.
func (a *inverseArguments) markClean() {
	asm.MOVB(imm(0), at(a.dirty, 0))
	asm.MOVB(imm(0), indexed(a.dirty, a.gap, 1, 0))
	asm.ADDQ(a.step, a.dirty)
}

// fusedInverse writes kernels that dequantize, transform and clear pairs of blocks.
func fusedInverse() {
	for _, size := range []int{8, 4, 2} {
		a := beginInverse(fmt.Sprintf("inverse%dKernel", size))
		locals := asm.AllocLocal(5 * 32)
		dcOffset, spill := locals, locals.Offset(32)
		store(and(broadcastWord("dcOffset"), wordsOf(-1, 0, 0, 0, 0, 0, 0, 0)), dcOffset)

		asm.Label("pair")
		out, k := rowAddresses(a.dst, a.stride), fuser{size: size}
		for _, block := range []gpr{a.first, a.second} {
			asm.PREFETCHT0(indexed(block, a.stepBytes, 4, 0))
			asm.PREFETCHT0(indexed(block, a.stepBytes, 4, 64))
		}
		for e := range k.eighths {
			k.eighths[e] = loadLanes(at(a.first, 16*e), at(a.second, 16*e))
		}
		k.eighths[0] = add16(k.eighths[0], dcOffset)
		// class clears and dequantizes the eighths that may hold something.
		class := func(band, eighths int) *fuser {
			c, none := k, zero()
			for offset := 0; offset < 16*eighths; offset += 32 {
				store(none, at(a.first, offset))
				store(none, at(a.second, offset))
			}
			for e := range eighths {
				c.eighths[e] = apply(asm.VPMULLW, k.eighths[e], at(a.steps, 32*e))
			}
			c.band = band
			return &c
		}
		e := k.eighths
		jumpIfAny(sum(or, k.beyond(1, 4), k.beyond(2, 4), k.beyond(3, 4), e[4], e[5], e[6], e[7]), "full")
		jumpIfAny(sum(or, k.beyond(0, 1), e[1], e[2], e[3]), "smooth")
		class(1, 1).flat(out)
		asm.JMP(label("done"))
		asm.Label("smooth")
		asm.Comment("These blocks have only 4x4 frequencies, and take half the work.")
		class(4, 4).transform(out, spill)
		asm.JMP(label("done"))
		asm.Label("full")
		class(8, 8).transform(out, spill)

		asm.Label("done")
		a.markClean()
		asm.ADDQ(a.stepBytes, a.first)
		asm.ADDQ(a.stepBytes, a.second)
		asm.ADDQ(imm(2*size), a.dst)
		asm.DECQ(a.pairs)
		asm.JNZ(label("pair"))
		ret()
	}
}
