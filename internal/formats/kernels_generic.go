//go:build !amd64 || purego

package imagefile

func widenVector(dst, src []byte, _ *[32]byte) (restOfDst, restOfSrc []byte) { return dst, src }
