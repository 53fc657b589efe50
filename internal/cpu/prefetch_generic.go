//go:build !amd64 || purego

package cpu

// Prefetch does nothing here.
func Prefetch(_ []byte, _, _, _ int) {}
