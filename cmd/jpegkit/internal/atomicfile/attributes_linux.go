package atomicfile

import (
	"bytes"
	"errors"
	"strings"
	"syscall"
)

// attributesOf returns a file's extended attributes, which hold tags and access lists. With an error, it returns those that could be read.
func attributesOf(path string) (attributes map[string][]byte, err error) {
	n, err := syscall.Listxattr(path, nil)
	if errors.Is(err, syscall.ENOTSUP) {
		return nil, nil
	}
	if err != nil || n == 0 {
		return nil, err
	}
	const maxSize = 64 << 10 // of the list of names, and of a value
	buffer := make([]byte, maxSize)
	n, err = syscall.Listxattr(path, buffer)
	if err != nil {
		return nil, err
	}
	attributes = map[string][]byte{}
	for name := range strings.FieldsFuncSeq(string(buffer[:n]), func(r rune) bool { return r == 0 }) {
		if name == "security.ima" || name == "security.evm" { // the kernel's checksums of the old content
			continue
		}
		size, readErr := syscall.Getxattr(path, name, buffer)
		if readErr != nil {
			err = readErr
			continue
		}
		attributes[name] = bytes.Clone(buffer[:size])
	}
	return attributes, err
}

func setAttribute(path, name string, value []byte) error {
	return syscall.Setxattr(path, name, value, 0)
}
func removeAttribute(path, name string) error { return syscall.Removexattr(path, name) }
