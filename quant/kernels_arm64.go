//go:build !purego

package quant

import "github.com/jpegkit/jpegkit/dct"

// These only let kernels.go compile: cpu.AVX512 is false on arm64.

func quantizeKernel512(_, _ *dct.Block, _ int, _ *Quantizer) { panic("unreachable") }
func dequantizeKernel512(_, _ *dct.Block, _ int, _ *Table)   { panic("unreachable") }
