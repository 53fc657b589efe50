//go:build !(amd64 || arm64) || purego

package multistream

func hasKernels() bool { return false }

func runVector(*Job, *Tables, int) bool { return false }

func sumVector(*laneMemory, *Tables, int, int) bool { return false }
