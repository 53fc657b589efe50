// Package cpu decides whether the assembly kernels may run.
package cpu

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Vector reports whether the CPU has what the kernels need: AVX2, BMI1, BMI2
// and POPCNT on amd64, NEON on arm64. Only tests change it.
var Vector = runtime.GOARCH == "arm64" ||
	cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// AVX512 reports whether the 512-bit kernels may run too. They need what Ice Lake
// and Zen 4 have; earlier CPUs with AVX-512 also slow their clock for it. Setting
// GODEBUG=cpu.avx512f=off switches them off. Only tests change it.
var AVX512 = Vector && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512CD && cpu.X86.HasAVX512DQ &&
	cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512VNNI
