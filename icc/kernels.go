//go:build (amd64 || arm64) && !purego

package icc

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

const (
	step  = 64      // bytes that the kernel takes at a time
	batch = 1 << 18 // bounds one call, since assembly cannot be preempted
)

// matrixVector takes rows of one length, and reports whether it converted them.
func matrixVector(dst, src []byte, r *matrixRows) bool {
	if !cpu.Vector || !r.hasKernel() {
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

//go:noescape
func splineKernel(dst, src *byte, n int, decode *spline, weights *[3][3]int16, encode *spline)
