//go:build !purego

package dct

// These only let kernels.go compile: cpu.AVX512 is false on arm64.

func forwardKernel512(_ *Block, _ *byte, _, _ int)      { panic("unreachable") }
func inverse8Kernel512(_ *byte, _ int, _ *Block, _ int) { panic("unreachable") }
func inverse4Kernel512(_ *byte, _ int, _ *Block, _ int) { panic("unreachable") }
func inverse2Kernel512(_ *byte, _ int, _ *Block, _ int) { panic("unreachable") }
