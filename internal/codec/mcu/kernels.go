//go:build (amd64 || arm64) && !purego

package mcu

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

func zigzagVector(dst *ZigzagBlock, blocks *dct.Block, n int, shift uint8) bool {
	if cpu.AVX512 {
		zigzagKernel512(dst, blocks, n, int(shift&15))
	} else if cpu.Vector {
		zigzagKernel(dst, blocks, n, int(shift&15))
	}
	return cpu.Vector
}

func nonzeroVector(dst []uint64, blocks []dct.Block) int {
	if !cpu.Vector || len(blocks) == 0 {
		return 0
	}
	if cpu.AVX512 {
		nonzeroKernel512(&dst[0], &blocks[0], len(blocks))
	} else {
		nonzeroKernel(&dst[0], &blocks[0], len(blocks))
	}
	return len(blocks)
}

//go:noescape
func zigzagKernel(dst *ZigzagBlock, blocks *dct.Block, n, shift int)

//go:noescape
func nonzeroKernel(dst *uint64, blocks *dct.Block, n int)
