//go:build !purego

package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

const kernelWritesOddPixel = false

// These only let kernels.go compile: cpu.AVX512 is false on arm64.

var inverseKernels512 [9]inverseKernel

func dequantizeKernel512(_, _ *dct.Block, _ *int16, _ *quant.Table, _, _, _, _ int) {
	panic("unreachable")
}
func toRGBAKernel512(_, _, _, _, _, _ *byte, _, _ int) { panic("unreachable") }
