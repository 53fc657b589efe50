//go:build !linux && !darwin

package testenv

import "testing"

// fencedMemory has no fence here; the tests still compare results.
func fencedMemory(_ testing.TB, size int) []byte { return make([]byte, (size/64+1)*64) }
