package main

import "fmt"

// fusedToRGBA writes an even number of pixels, at least 36, 32 at a time. Each chroma sample has a left and a right pixel.
// If the width is odd, the last pixel is not written, and its sample serves as a neighbour.
func fusedToRGBA() {
	function("toRGBAKernel", "rgba, y, cbNear, cbFar, crNear, crFar, width, bias", func() {
		dst, yRow, width, bias := param("rgba"), param("y"), param("width"), param("bias")
		planes := [2][2]gp{{param("cbNear"), param("cbFar")}, {param("crNear"), param("crFar")}}
		convert, three, threeWords := newRGB(), constant(b8, 3), constant(h16, 3)
		// Each side's bias comes in with the neighbour, and the 128 of chroma goes out.
		var biases [2]vec
		for side := range biases {
			emitf("SUB $%d, %s, %s", 128<<4, bias, spare)
			biases[side] = spread(h16, spare)
			emitf("LSR $16, %s", bias)
		}

		// thirtyTwo moves the pointers on. At an edge, the samples repeat on that side.
		thirtyTwo := func(edge int) {
			var repeated vec
			if edge != 0 {
				repeated = constant(b8, sequence(16, func(i int) int { return min(max(i+edge, 0), 15) })...)
			}
			var chroma [2][2][2]vec // by plane, side and half
			for c, rows := range planes {
				own := [2]vec{loadNext(rows[0]), loadNext(rows[1])}
				middle := columns(own[0], own[1], three)
				for side, step := range []int{-1, 1} {
					var beside [2]vec
					for r, row := range rows {
						if step == edge {
							beside[r] = lookUp(own[r], 1, repeated)
						} else {
							beside[r] = load(row, step-16)
						}
					}
					for half := range 2 {
						total := umlal.into(addWide(biases[side], half, beside[1]), b8, half, beside[0], three)
						chroma[c][side][half] = sshr.of(h16, mla.into(total, h16, middle[half], threeWords), 4)
					}
				}
			}
			const evenY, oddY vec = 5, 6
			emit(fmt.Sprintf("VLD2.P 32(%s), [V#.B16, V#.B16]", yRow), evenY, oddY)
			var pixels [2][3]vec
			for side, y := range []vec{evenY, oddY} {
				pixels[side] = [3]vec{fresh(), fresh(), fresh()}
				for half := range 2 {
					convert(pixels[side], half, y, half, chroma[0][side][half], chroma[1][side][half])
				}
			}
			for _, zip := range []lanewise{zip1, zip2} {
				for c := range blue + 1 {
					zip.into(c, b8, pixels[0][c], pixels[1][c])
				}
				movePixels("VST4", 16, dst)
			}
		}

		left := newGP() // the samples before those of the last 32 pixels
		emitf("LSR $1, %s, %s", width, left)
		thirtyTwo(-1)
		emitf("SUBS $32, %s", left)
		emit("BLE last")
		emit("next:")
		thirtyTwo(0)
		emitf("SUBS $16, %s", left)
		emit("BGT next")
		emit("last:")
		for _, s := range []stream{{dst, 3}, {yRow, 1}, {planes[0][0], 0}, {planes[0][1], 0}, {planes[1][0], 0}, {planes[1][1], 0}} {
			emitf("ADD %s<<%d, %s", left, s.shift, s.pointer)
		}
		emitf("TBNZ $0, %s, odd", width)
		thirtyTwo(1)
		emit("RET")
		emit("odd:")
		thirtyTwo(0)
	})
}
