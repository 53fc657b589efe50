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
