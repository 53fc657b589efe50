//go:build !purego

package mcu

import "github.com/jpegkit/jpegkit/dct"

// NEON has one width.

func zigzagKernel512(dst *ZigzagBlock, blocks *dct.Block, n, shift int) {
	zigzagKernel(dst, blocks, n, shift)
}

func nonzeroKernel512(dst *uint64, blocks *dct.Block, n int) { nonzeroKernel(dst, blocks, n) }
