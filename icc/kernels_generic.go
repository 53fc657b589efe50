//go:build !(amd64 || arm64) || purego

package icc

func matrixVector(_, _ []byte, _ *matrixRows) bool { return false }
