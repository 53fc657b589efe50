package main

import "fmt"

// downsample writes one kernel for each width of box. All add two rows.
func downsample() {
	for shift, bias := range [][]int{{1}, {1, 2}, {4}} {
		function(fmt.Sprintf("average%dKernel", 1<<shift), "dst, top, bottom, n", func() {
			dst, top, bottom, round := param("dst"), param("top"), param("bottom"), constant(h16, bias...)
			sweep(param("n"), 16, func(i gp) {
				var rows [2][]vec
				for r, row := range []gp{top, bottom} {
					for k, p := 0, at(row, i, shift); k < 1<<shift; k++ {
						rows[r] = append(rows[r], load(p, 16*k))
					}
				}
				pairs := func(k int) vec { return addPairs(addPairs(none, rows[0][k]), rows[1][k]) }
				sums := []func(eight int) vec{
					func(eight int) vec { return uaddl.of(b8, eight, rows[0][0], rows[1][0]) },
					pairs,
					func(eight int) vec { return addp.of(h16, pairs(2*eight), pairs(2*eight+1)) },
				}[shift]
				store(truncating.of(b8, shift+1, func(eight int) vec { return add.of(h16, sums(eight), round) }), 16, at(dst, i, 0), 0)
			})
		})
	}
}

// columns returns 3 * near + far for 16 samples.
func columns(near, far, three vec) (words [2]vec) {
	for eight := range words {
		words[eight] = umlal.into(widen(eight, far), b8, eight, near, three)
	}
	return words
}

// interpolate writes the two outputs that lie in each of n gaps between samples.
func interpolate() {
	function("interpolateKernel", "dst, near, far, n, left, right", func() {
		dst, near, far, three := param("dst"), param("near"), param("far"), constant(b8, 3)
		biases := []vec{spread(h16, param("right")), spread(h16, param("left"))}
		sweep(param("n"), 16, func(i gp) {
			var sides [2][2]vec
			for side := range sides {
				sides[side] = columns(load(at(near, i, 0), side), load(at(far, i, 0), side), three)
			}
			for side, bias := range biases {
				truncating.into(vec(side), b8, 4, 2, func(eight int) vec {
					own, other := sides[side][eight], sides[1-side][eight]
					return add.of(h16, add.of(h16, add.of(h16, own, own), add.of(h16, own, other)), bias)
				})
			}
			emitf("VST2 [V0.B16, V1.B16], (%s)", at(dst, i, 1))
		})
	})
}

func blend() {
	function("blendKernel", "dst, near, far, n, bias", func() {
		dst, near, far, three, bias := param("dst"), param("near"), param("far"), constant(b8, 3), spread(h16, param("bias"))
		sweep(param("n"), 16, func(i gp) {
			words := columns(load(at(near, i, 0), 0), load(at(far, i, 0), 0), three)
			store(truncating.of(b8, 2, func(eight int) vec { return add.of(h16, words[eight], bias) }), 16, at(dst, i, 0), 0)
		})
	})
}
