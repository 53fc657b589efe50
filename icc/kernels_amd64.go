//go:build !purego

package icc

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

const (
	step  = 64      // bytes that the kernel takes at a time
	batch = 1 << 18 // bounds one call, since assembly cannot be preempted
)

// matrixVector takes rows of one length, and reports whether it converted them.
func matrixVector(dst, src []byte, r *matrixRows) bool {
	if !cpu.Vector {
		return false
	}
	whole := len(src) &^ (step - 1)
	for i := 0; i < whole; i += batch {
		r.runKernel(&dst[i], &src[i], min(batch, whole-i))
	}
	if whole < len(src) {
		var tail [step]byte
		copy(tail[:], src[whole:])
		r.runKernel(&tail[0], &tail[0], step)
		copy(dst[whole:], tail[:])
	}
	return true
}

func (r *matrixRows) runKernel(dst, src *byte, n int) {
	if r.curve != nil {
		splineKernel(dst, src, n, r.curve, &r.weights, srgbSpline())
	} else {
		tableKernel(dst, src, n, &r.light, &r.weights, srgbSpline())
	}
}

//go:noescape
func tableKernel(dst, src *byte, n int, decode *[3][256]int16, weights *[3][3]int16, encode *spline)

//go:noescape
func splineKernel(dst, src *byte, n int, decode *spline, weights *[3][3]int16, encode *spline)
