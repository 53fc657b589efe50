//go:build !purego

package icc

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

const (
	step  = 64      // bytes that the kernel takes at a time
	batch = 1 << 18 // bounds one call, since assembly cannot be preempted
)

// matrixVector takes rows of one length, and reports whether it converted them.
func matrixVector(dst, src []byte, r *matrixRows) bool {
	if !cpu.Vector || r.curve == nil {
		return false
	}
	encode := srgbSpline()
	whole := len(src) &^ (step - 1)
	for i := 0; i < whole; i += batch {
		matrixKernel(&dst[i], &src[i], min(batch, whole-i), r.curve, &r.weights, encode)
	}
	if whole < len(src) {
		var tail [step]byte
		copy(tail[:], src[whole:])
		matrixKernel(&tail[0], &tail[0], step, r.curve, &r.weights, encode)
		copy(dst[whole:], tail[:])
	}
	return true
}

//go:noescape
func matrixKernel(dst, src *byte, n int, decode *spline, weights *[3][3]int16, encode *spline)
