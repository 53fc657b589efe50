//go:build !purego

package resize

// These only let kernels.go compile: cpu.AVX512 is false on arm64.

func sumDownKernel512(_ *int16, _ *[]byte, _ *int16, _, _, _ int)          { panic("unreachable") }
func sumWovenKernel512(_ *byte, _ *int16, _ *int32, _ *int16, _, _, _ int) { panic("unreachable") }
func sumAcross24Kernel512(_ *byte, _ *int16, _ *int32, _ *int16, _, _ int) { panic("unreachable") }
