//go:build !purego

package render

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// Each function here takes slices whose lengths were checked, and reports whether a kernel has done the work.

func spreadGrayVector(dst, gray []byte) bool {
	if !cpu.Vector || len(gray) < 16 {
		return false
	}
	spreadGrayKernel(&dst[0], &gray[0], len(gray))
	return true
}

func interleaveVector(dst, a, b, c []byte, flip uint32) bool {
	if !cpu.Vector || len(a) < 16 {
		return false
	}
	interleaveKernel(&dst[0], &a[0], &b[0], &c[0], len(a), uint64(flip))
	return true
}

func bigEndianVector(dst []byte, samples []uint16) bool {
	if !cpu.Vector || len(samples) < 16 {
		return false
	}
	bigEndianKernel(&dst[0], &samples[0], len(samples))
	return true
}

//go:noescape
func bigEndianKernel(dst *byte, samples *uint16, n int)

//go:noescape
func spreadGrayKernel(dst, gray *byte, n int)

//go:noescape
func interleaveKernel(dst, a, b, c *byte, n int, flip uint64)
