//go:build !amd64 || purego

package multistream

func hasKernels() bool { return false }

func runVector(*Job, *Tables, int) bool { return false }
