//go:build !amd64 || purego

package formats

func widenVector(dst, src []byte, _ *[32]byte) (restOfDst, restOfSrc []byte) { return dst, src }
