//go:build !purego

package metrics

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// Each function here takes rows of one floatPlane's stride, and returns how many
// values a kernel has done.

func toXYBVector(xyb, rgb *[3][]float32) int {
	if !cpu.Vector {
		return 0
	}
	opsinKernel(xyb, rgb, len(xyb[0]), &cones)
	return len(xyb[0])
}

func blurVector(dst []float32, rows *[9][]float32) int {
	if !cpu.Vector {
		return 0
	}
	blurKernel(&dst[0], rows, len(dst), &taps)
	return len(dst)
}

func productsVector(squares, differences, p, q []float32) int {
	if !cpu.Vector {
		return 0
	}
	productsKernel(&squares[0], &differences[0], &p[0], &q[0], len(p))
	return len(p)
}

func mapsVector(sums *[6][lanes]float32, rows *[6][]float32, n int) int {
	if !cpu.Vector || n == 0 {
		return 0
	}
	mapsKernel(sums, rows, n)
	return n
}

//go:noescape
func opsinKernel(xyb, rgb *[3][]float32, n int, mix *[3][4]float32)

//go:noescape
func blurKernel(dst *float32, rows *[9][]float32, n int, taps *[5]float32)

//go:noescape
func productsKernel(squares, differences, p, q *float32, n int)

//go:noescape
func mapsKernel(sums *[6][lanes]float32, rows *[6][]float32, n int)
