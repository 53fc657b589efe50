//go:build (amd64 || arm64) && !purego

package quant

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// Each function here takes slices of one length, and returns how many blocks
// the kernels have done.

// batch bounds one call, since assembly cannot be preempted.
const batch = 1 << 13

func quantizeVector(dst, src []dct.Block, q *Quantizer) int {
	if !cpu.Vector {
		return 0
	}
	for i := 0; i < len(src); i += batch {
		if cpu.AVX512 {
			quantizeKernel512(&dst[i], &src[i], min(batch, len(src)-i), q)
		} else {
			quantizeKernel(&dst[i], &src[i], min(batch, len(src)-i), q)
		}
	}
	return len(src)
}

func dequantizeVector(dst, src []dct.Block, t *Table) int {
	if !cpu.Vector {
		return 0
	}
	for i := 0; i < len(src); i += batch {
		if cpu.AVX512 {
			dequantizeKernel512(&dst[i], &src[i], min(batch, len(src)-i), t)
		} else {
			dequantizeKernel(&dst[i], &src[i], min(batch, len(src)-i), t)
		}
	}
	return len(src)
}

//go:noescape
func quantizeKernel(dst, src *dct.Block, n int, q *Quantizer)

//go:noescape
func dequantizeKernel(dst, src *dct.Block, n int, t *Table)
