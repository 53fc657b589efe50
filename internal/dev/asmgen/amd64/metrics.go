package main

import "math"

// These kernels round after every operation, as their twins do. n is a positive multiple of 8.

func floats(v float32) mem { return dwordsOf(int(math.Float32bits(v))) }

func addF(a, b op) vec { return apply(asm.VADDPS, a, b) }
func subF(a, b op) vec { return apply(asm.VSUBPS, a, b) }
func mulF(a, b op) vec { return apply(asm.VMULPS, a, b) }
func divF(a, b op) vec { return apply(asm.VDIVPS, a, b) }
func maxF(a, b op) vec { return apply(asm.VMAXPS, a, b) }

// rowPointers loads the starts of n slices from an array of them.
func rowPointers(name string, n int) (rows []gpr) {
	array := param(name)
	for i := range n {
		rows = append(rows, asm.GP64())
		asm.MOVQ(at(array, 24*i), rows[i])
	}
	return rows
}

func blur() {
	function("blurKernel", "func(dst, rows *byte, n int, taps *byte)")
	var taps [5]vec
	for k, p := 0, param("taps"); k < len(taps); k++ {
		taps[k] = unary(asm.VBROADCASTSS, at(p, 4*k))
	}
	rows, dst := rowPointers("rows", 9), param("dst")
	sweep(param("n"), 8, func(i gpr) {
		total := mulF(taps[0], indexed(rows[4], i, 4, 0))
		for k := 1; k < len(taps); k++ {
			total = addF(total, mulF(taps[k], addF(load(indexed(rows[4-k], i, 4, 0)), indexed(rows[4+k], i, 4, 0))))
		}
		asm.VMOVDQU(total, indexed(dst, i, 4, 0))
	})
	ret()
}

func cubeRoot(x vec) vec {
	third := floats(1.0 / 3)
	y := sub32(load(dwordsOf(0x54A21D2A)), unary(asm.VCVTTPS2DQ, mulF(unary(asm.VCVTDQ2PS, x), third)))
	for range 3 {
		y = mulF(y, subF(load(floats(4.0/3)), mulF(mulF(mulF(x, third), y), mulF(y, y))))
	}
	return mulF(x, mulF(y, y))
}

func opsin() {
	function("opsinKernel", "func(xyb, rgb *byte, n int, mix *byte)")
	out, in, mix := rowPointers("xyb", 3), rowPointers("rgb", 3), param("mix")
	sweep(param("n"), 8, func(i gpr) {
		var cones [3]vec
		for c := range cones {
			total := unary(asm.VBROADCASTSS, at(mix, 16*c+12))
			for k, row := range in {
				total = addF(total, mulF(unary(asm.VBROADCASTSS, at(mix, 16*c+4*k)), indexed(row, i, 4, 0)))
			}
			cones[c] = cubeRoot(total)
		}
		mean := mulF(addF(cones[0], cones[1]), floats(0.5))
		asm.VMOVDQU(addF(mulF(subF(cones[0], cones[1]), floats(7)), floats(0.42)), indexed(out[0], i, 4, 0))
		asm.VMOVDQU(addF(mean, floats(0.01-0.15595420)), indexed(out[1], i, 4, 0))
		asm.VMOVDQU(addF(subF(cones[2], mean), floats(0.55)), indexed(out[2], i, 4, 0))
	})
	ret()
}

func maps() {
	function("mapsKernel", "func(sums, rows *byte, n int)")
	rows, none, one := rowPointers("rows", 6), zero(), load(floats(1))
	var sums [6]vec
	for k := range sums {
		sums[k] = zero()
	}
	sweep(param("n"), 8, func(i gpr) {
		row := func(k int) mem { return indexed(rows[k], i, 4, 0) }
		record := func(k int, v vec) {
			square := mulF(v, v)
			asm.VADDPS(v, sums[k], sums[k])
			asm.VADDPS(mulF(square, square), sums[k+3], sums[k+3])
		}
		u, v := load(row(2)), load(row(3))
		shift := mulF(subF(u, v), subF(u, v))
		spread := addF(subF(load(row(4)), addF(mulF(u, u), mulF(v, v))), floats(0.0009))
		unlike := divF(subF(load(row(5)), shift), spread)
		record(0, maxF(subF(addF(shift, unlike), mulF(shift, unlike)), none))
		before, after := and(subF(u, row(0)), dwordsOf(1<<31-1)), and(subF(v, row(1)), dwordsOf(1<<31-1))
		edge := divF(subF(after, before), addF(before, one))
		record(1, maxF(edge, none))
		record(2, maxF(subF(none, edge), none))
	})
	for k, p := 0, param("sums"); k < len(sums); k++ {
		asm.VMOVDQU(sums[k], at(p, 32*k))
	}
	ret()
}

func products() {
	function("productsKernel", "func(squares, differences, p, q *byte, n int)")
	squares, differences, pRow, qRow := param("squares"), param("differences"), param("p"), param("q")
	sweep(param("n"), 8, func(i gpr) {
		p, q := load(indexed(pRow, i, 4, 0)), load(indexed(qRow, i, 4, 0))
		asm.VMOVDQU(addF(mulF(p, p), mulF(q, q)), indexed(squares, i, 4, 0))
		d := subF(p, q)
		asm.VMOVDQU(mulF(d, d), indexed(differences, i, 4, 0))
	})
	ret()
}
