//go:build (amd64 || arm64) && !purego

package dct

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// Each function here takes slices whose extents were checked, and returns how
// many blocks a kernel has done.

func forwardVector(dst []Block, src []byte, stride int) int {
	if !cpu.Vector || len(dst) < 2 {
		return 0
	}
	if cpu.AVX512 && len(dst) >= 4 {
		forwardKernel512(&dst[0], &src[0], stride, len(dst))
	} else {
		forwardKernel(&dst[0], &src[0], stride, len(dst))
	}
	return len(dst)
}

//go:noescape
func forwardKernel(dst *Block, src *byte, stride, n int)

func inverseVector(dst []byte, stride int, src []Block, size int) int {
	if !cpu.Vector || len(src) < 2 {
		return 0
	}
	wide := cpu.AVX512 && len(src) >= 4
	switch {
	case size == 8 && wide:
		inverse8Kernel512(&dst[0], stride, &src[0], len(src))
	case size == 8:
		inverse8Kernel(&dst[0], stride, &src[0], len(src))
	case size == 4 && wide:
		inverse4Kernel512(&dst[0], stride, &src[0], len(src))
	case size == 4:
		inverse4Kernel(&dst[0], stride, &src[0], len(src))
	case size == 2 && wide:
		inverse2Kernel512(&dst[0], stride, &src[0], len(src))
	case size == 2:
		inverse2Kernel(&dst[0], stride, &src[0], len(src))
	default:
		return 0
	}
	return len(src)
}

//go:noescape
func inverse8Kernel(dst *byte, stride int, src *Block, n int)

//go:noescape
func inverse4Kernel(dst *byte, stride int, src *Block, n int)

//go:noescape
func inverse2Kernel(dst *byte, stride int, src *Block, n int)
