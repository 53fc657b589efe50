//go:build !purego

package tune

import (
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// Each function here takes slices whose lengths were checked, and returns how
// many items a kernel has done.

func lumaVector(dst []float32, rgba, cb, cr []byte, mix *lumaMix) int {
	if !cpu.Vector || len(dst) < 8 {
		return 0
	}
	lumaKernel(&dst[0], &rgba[0], &cb[0], &cr[0], len(dst), mix)
	return len(dst)
}

func forwardVector(dst []dct.Block, samples []float32, stride int) int {
	if !cpu.Vector {
		return 0
	}
	if cpu.AVX512 && len(dst) >= 2 {
		forwardKernel512(&dst[0], &samples[0], 4*stride, len(dst), &cosines)
		return len(dst)
	}
	forwardKernel(&dst[0], &samples[0], 4*stride, len(dst), &cosines)
	return len(dst)
}

func saturatedVector(blocks []saturation, rgba []byte, y int) int {
	n := len(rgba) / 32
	if !cpu.Vector || n == 0 {
		return 0
	}
	saturatedKernel(&blocks[:n][0], &rgba[0], n, y&7)
	return 8 * n
}

// sharpenVector starts at the second sample, and leaves the last.
func sharpenVector(dst, above, row, below []byte, across, down int32) int {
	n := len(row) - 2
	if !cpu.Vector || n < 16 || across|down > math.MaxInt16 {
		return 0
	}
	sharpenKernel(&dst[1], &above[1], &row[1], &below[1], n, &[2]int16{int16(across), int16(down)})
	return n
}

func squaresVector(dst []int32, blocks []dct.Block) int {
	if !cpu.Vector || len(blocks) < 4 {
		return 0
	}
	squaresKernel(&dst[0], &blocks[0], len(blocks))
	return len(blocks)
}

func compareVector(dst, above, row, below []float32, floor float32) int {
	n := len(dst) / featureResponse
	if !cpu.Vector || n < 8 {
		return 0
	}
	compareKernel(&dst[0], &above[1], &row[1], &below[1], n, &floor)
	return n
}

func weighVector(b *batch, n int, w *weigher) int {
	if !cpu.Vector || n < 8 {
		return 0
	}
	weighKernel(b, n, w)
	return n
}

// chooseVector takes nil weights for blocks that are not masked.
func chooseVector(s *search, blocks, exact []dct.Block, weights []float32, masks *[searchBlocks]uint64) int {
	if !cpu.Vector {
		return 0
	}
	first, stride := &unmasked, 0
	if weights != nil {
		first, stride = (*[groups]float32)(weights), 4*groups
	}
	chooseKernel(s, &blocks[0], &exact[0], first, stride, masks, len(blocks))
	return len(blocks)
}

//go:noescape
func compareKernel(dst, above, row, below *float32, n int, floor *float32)

//go:noescape
func chooseKernel(s *search, blocks, exact *dct.Block, weights *[groups]float32, stride int, masks *[searchBlocks]uint64, n int)

//go:noescape
func forwardKernel512(dst *dct.Block, samples *float32, stride, n int, cosines *[8][8]float32)

//go:noescape
func sharpenKernel(dst, above, row, below *byte, n int, strengths *[2]int16)

//go:noescape
func squaresKernel(dst *int32, blocks *dct.Block, n int)

//go:noescape
func weighKernel(b *batch, n int, w *weigher)

//go:noescape
func lumaKernel(dst *float32, rgba, cb, cr *byte, n int, mix *lumaMix)

//go:noescape
func forwardKernel(dst *dct.Block, samples *float32, stride, n int, cosines *[8][8]float32)

//go:noescape
func saturatedKernel(blocks *saturation, rgba *byte, n, y int)
