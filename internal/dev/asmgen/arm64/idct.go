package main

import (
	"fmt"
	"slices"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

// An inverter writes the inverse DCT of the block in registers 0 to 7, to size x size samples.
//
// The pass down the columns multiplies a frequency's weights by one coefficient at a time.
// So coefficients may lie in any order, those known to be zero cost nothing, and the result is
// a register for each column, as the pass along the rows wants it.
type inverter struct {
	size      int
	order     []int  // the index in row order of each coefficient in the registers
	weights   [4]vec // half u%2 of weights[u/2] has those of frequency u in samples 0 to 3
	centre    vec
	transpose []vec
}

func newInverter(size int, order []int) *inverter {
	k := &inverter{size: size, order: order}
	for i := range k.weights {
		k.weights[i] = constant(h16, sequence(8, func(lane int) int { return k.weight(lane%4%size, 2*i+lane/4) })...)
	}
	k.centre = constant(s32, 128<<18)
	if size < 8 {
		k.transpose = []vec{constant(b8, sequence(16, func(i int) int { return 4*(i%size) + i/size%size })...)}
		return k
	}
	for pair := range 4 {
		k.transpose = append(k.transpose, constant(b8, sequence(16, func(i int) int {
			return 8*(i%8) + slices.Index([]int{0, 1, 2, 3, 7, 6, 5, 4}, 2*pair+i/8)
		})...))
	}
	return k
}

// weight is weights.Basis for both halves of a block.
func (k *inverter) weight(x, u int) int {
	if x < k.size/2 {
		return weights.Basis(k.size, x, u)
	}
	return weights.Basis(k.size, k.size-1-x, u) * (1 - u%2*2)
}

func (k *inverter) counts(u int) bool { return k.weight(0, u) != 0 || k.weight(1, u) != 0 }

// down sums some frequencies of column u for samples 0 to 3. It is none if the first registers hold none of them.
func (k *inverter) down(u, registers int, frequencies ...int) vec {
	total := none
	for _, v := range frequencies {
		if place := slices.Index(k.order, 8*v+u); place < 8*registers && k.counts(v) {
			total = multiplyAdd(total, true, v%2, term{value: k.weights[v/2], weights: vec(place / 8), lane: place % 8})
		}
	}
	return total
}

// column returns samples 0 1 2 3 7 6 5 4 of a column, or as many as there are.
func (k *inverter) column(u, registers int) vec {
	if k.size < 8 {
		total := k.down(u, registers, 0, 1, 2, 3, 4, 5, 6, 7)
		if total == none {
			return none
		}
		return roundSaturating.into(fresh(), h16, 11, 1, func(int) vec { return total })
	}
	even, odd := k.down(u, registers, 0, 2, 4, 6), k.down(u, registers, 1, 3, 5, 7)
	if even == none {
		return none
	}
	return roundSaturating.of(h16, 11, func(half int) vec {
		if odd == none {
			return even
		}
		return []lanewise{add, sub}[half].of(s32, even, odd)
	})
}

// across sums some frequencies of half of the rows, for sample x.
func (k *inverter) across(columns block, half, x int, frequencies ...int) vec {
	total := none
	for _, u := range frequencies {
		if columns[u] != none {
			total = multiplyAdd(total, true, half, term{value: columns[u], weights: k.weights[u/2], lane: u%2*4 + x})
		}
	}
	return total
}

// rows transforms half of the rows, and puts sample x into that half of register x, with 2 fraction bits.
func (k *inverter) rows(columns block, half int) {
	finish := func(x int, even vec) {
		odd := k.across(columns, half, x, 1, 3, 5, 7)
		addhn.into(vec(x), h16, half, even, odd)
		subhn.into(vec(k.size-1-x), h16, half, even, odd)
	}
	mean := add.of(s32, k.across(columns, half, 0, 0), k.centre)
	if k.size == 2 {
		finish(0, mean)
		return
	}
	sides := []vec{mean, mean}
	if columns[4] != none {
		middle := k.across(columns, half, 0, 4)
		sides = []vec{add.of(s32, mean, middle), sub.of(s32, mean, middle)}
	}
	for x := range k.size / 4 {
		turn := k.across(columns, half, x, 2, 6)
		finish(x, add.of(s32, sides[x], turn))
		finish(k.size/2-1-x, sub.of(s32, sides[x], turn))
	}
}

// transform writes the samples from the pointer on. Only the first registers hold anything but zeros.
func (k *inverter) transform(registers int, stride gp) {
	var columns block
	for u := range columns {
		if columns[u] = none; k.counts(u) {
			columns[u] = k.column(u, registers)
		}
	}
	for half := range max(k.size/4, 1) {
		k.rows(columns, half)
	}
	if k.size == 8 {
		for i := range vec(4) {
			roundClipping.into(i, b8, 2, 2, func(half int) vec { return 2*i + vec(half) })
		}
		for _, order := range k.transpose {
			k.storeRows(lookUp(0, 4, order), 2, stride)
		}
		return
	}
	roundClipping.into(0, b8, 2, k.size/2, func(half int) vec { return zip1.of(d64, vec(2*half), vec(2*half+1)) })
	k.storeRows(lookUp(0, 1, k.transpose[0]), k.size, stride)
}

// storeRows writes the first n rows of a register.
func (k *inverter) storeRows(v vec, n int, stride gp) {
	for y := range n {
		emit(fmt.Sprintf("VST1.P V#.%s[%d], (%s)(%s)", map[int]string{8: "D", 4: "S", 2: "H"}[k.size], y, pointer, stride), v)
	}
}

// jumpIfAny goes to a label unless all of some registers are zero.
func jumpIfAny(label string, registers ...vec) {
	total := registers[0]
	for _, v := range registers[1:] {
		total = orr.of(b8, total, v)
	}
	emit(fmt.Sprintf("FMOVD F#, %s", spare), umaxp.of(s32, total, total))
	emitf("CBNZ %s, %s", spare, label)
}

func loadBlock(src gp) {
	emitf("VLD1.P 64(%s), [V0.B16, V1.B16, V2.B16, V3.B16]", src)
	emitf("VLD1.P 64(%s), [V4.B16, V5.B16, V6.B16, V7.B16]", src)
}

func inverse() {
	for _, size := range []int{8, 4, 2} {
		function(fmt.Sprintf("inverse%dKernel", size), "dst, stride, src, n", func() {
			dst, stride, src, n := param("dst"), param("stride"), param("src"), param("n")
			k := newInverter(size, sequence(64, func(i int) int { return i }))
			repeat("block", n, func() {
				loadBlock(src)
				emitf("MOVD %s, %s", dst, pointer)
				emitf("ADD $%d, %s", size, dst)
				jumpIfAny("full", 4, 5, 6, 7)
				k.transform(4, stride)
				emit("B done")
				emit("full:")
				k.transform(8, stride)
				emit("done:")
			})
		})
	}
}

// fusedInverse writes kernels that dequantize, transform and clear blocks in zigzag order.
// They go from a block to the next by second, and from that by the rest of step.
func fusedInverse() {
	for _, size := range []int{8, 4, 2} {
		function(fmt.Sprintf("inverse%dKernel", size), "dst, stride, src, dirty, second, step, pairs, steps, dcOffset", func() {
			dst, stride, src, dirty := param("dst"), param("stride"), param("src"), param("dirty")
			hop, step, n, steps := param("second"), param("step"), param("pairs"), param("steps")
			emitf("LSL $1, %s", n)
			k, offset := newInverter(size, weights.Zigzag()), zeroed()
			emit(fmt.Sprintf("VMOV %s, V#.H[0]", param("dcOffset")), offset)
			// dequantize also clears what may be there.
			dequantize := func(registers int) {
				zeros := zeroed()
				for e := 0; e < registers; e += 2 {
					storePair(zeros, zeros, src, 16*e)
				}
				add.into(0, h16, 0, offset)
				for e := range vec(registers) {
					mul.into(e, h16, e, load(steps, 32*int(e)))
				}
			}
			repeat("block", n, func() {
				emitf("MOVD %s, %s", src, pointer)
				loadBlock(pointer)
				emitf("MOVD %s, %s", dst, pointer)
				jumpIfAny("full", 2, 3, 4, 5, 6, 7)
				jumpIfAny("smooth", extract(0, 1, 2), 1)
				dequantize(1)
				centre := word(0x4F00A480, "movi", "@.8h, #0x4, lsl #8", fresh())
				flat := roundClipping.low(3, sqadd.of(h16, 0, centre)) // DC is 8 times the mean
				flat = word(0x4E010400, "dup", "@.16b, @.b[0]", fresh(), flat)
				for range size {
					k.storeRows(flat, 1, stride)
				}
				emit("B done")
				emit("smooth:")
				dequantize(2)
				k.transform(2, stride)
				emit("B done")
				emit("full:")
				dequantize(8)
				k.transform(8, stride)
				emit("done:")
				emitf("MOVB ZR, (%s)", dirty)
				emitf("ADD %s, %s", hop, dirty)
				emitf("ADD %s<<7, %s", hop, src)
				emitf("SUB %s, %s, %[1]s", hop, step)
				emitf("ADD $%d, %s", size, dst)
			})
		})
	}
}
