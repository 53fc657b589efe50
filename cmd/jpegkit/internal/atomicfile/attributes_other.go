//go:build !linux

package atomicfile

// copyAttributes does nothing where package syscall has no extended attributes.
func copyAttributes(_, _ string) {}
