package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"

	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// machine names the CPU, and the instructions that jpegkit uses on it.
func machine() string {
	model := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		model = string(match[1])
	}
	instructions := "no assembly"
	switch {
	case cpu.AVX512:
		instructions = "AVX-512"
	case cpu.Vector && runtime.GOARCH == "arm64":
		instructions = "NEON"
	case cpu.Vector:
		instructions = "AVX2"
	}
	return fmt.Sprintf("%s, %d cores, %s, %s", model, runtime.GOMAXPROCS(0), instructions, runtime.Version())
}
