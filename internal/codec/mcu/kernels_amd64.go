//go:build !purego

package mcu

import "github.com/jpegkit/jpegkit/dct"

//go:noescape
func zigzagKernel512(dst *ZigzagBlock, blocks *dct.Block, n, shift int)

//go:noescape
func nonzeroKernel512(dst *uint64, blocks *dct.Block, n int)
