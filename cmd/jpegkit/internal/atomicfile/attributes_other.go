//go:build !linux

package atomicfile

import "errors"

// Package syscall has extended attributes only on Linux.

func attributesOf(string) (map[string][]byte, error) { return nil, nil }
func setAttribute(_, _ string, _ []byte) error       { return errors.ErrUnsupported }
func removeAttribute(_, _ string) error              { return errors.ErrUnsupported }
