//go:build !(amd64 || arm64) || purego

package jfif

func stuffVector(dst, data []byte) (_, rest []byte) { return dst, data }

func unstuffVector(_, _ []byte) (written, read int) { return 0, 0 }
