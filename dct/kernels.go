//go:build amd64 && !purego

package dct

import "github.com/jpegkit/jpegkit/internal/cpu"

// Each function here takes slices whose extents were checked, and returns how
// many blocks a kernel has done.

func forwardVector(dst []Block, src []byte, stride int) int {
	if !cpu.Vector || len(dst) < 2 {
		return 0
	}
	forwardKernel(&dst[0], &src[0], stride, len(dst))
	return len(dst)
}

//go:noescape
func forwardKernel(dst *Block, src *byte, stride, n int)
