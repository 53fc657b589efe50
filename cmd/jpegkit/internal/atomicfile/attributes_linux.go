package atomicfile

import (
	"strings"
	"syscall"
)

// copyAttributes copies the extended attributes that the user may, which hold tags and access lists.
func copyAttributes(to, from string) {
	const maxSize = 64 << 10 // of the list of names, and of a value
	if n, err := syscall.Listxattr(from, nil); err != nil || n == 0 {
		return
	}
	buffer := make([]byte, maxSize)
	n, err := syscall.Listxattr(from, buffer)
	if err != nil {
		return
	}
	for name := range strings.SplitSeq(string(buffer[:n]), "\x00") {
		if size, err := syscall.Getxattr(from, name, buffer); err == nil {
			_ = syscall.Setxattr(to, name, buffer[:size], 0)
		}
	}
}
