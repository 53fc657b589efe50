//go:build !purego

package colorspace

// These only let kernels.go compile: cpu.AVX512 is false on arm64.

func toYCbCrKernel512(_, _, _, _ *byte, _ int)          { panic("unreachable") }
func toYCbCr420Kernel512(_, _, _, _, _, _ *byte, _ int) { panic("unreachable") }
func toRGBAKernel512(_, _, _, _ *byte, _ int)           { panic("unreachable") }
func interpolateKernel512(_, _, _ *byte, _, _, _ int)   { panic("unreachable") }
