//go:build !purego

package formats

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// widenVector does whole groups of eight pixels, and returns what is left of the rows.
func widenVector(dst, src []byte, order *[32]byte) (restOfDst, restOfSrc []byte) {
	groups := min(len(dst)/32, len(src)/24)
	if !cpu.Vector || groups == 0 {
		return dst, src
	}
	widenKernel(&dst[0], &src[0], groups, order)
	return dst[32*groups:], src[24*groups:]
}

//go:noescape
func widenKernel(dst, src *byte, groups int, order *[32]byte)
