//go:build !purego

package restore

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// Every argument is an array, so the types give the extents.
var kernels = steps{
	fillTileKernel, toSamplesKernel, forwardKernel, findNoiseKernel, subtractNoiseKernel, moveKernel, emptyTileKernel,
}

// With AVX-512, the transforms take two rows or columns at once.
var kernels512 = steps{
	fillTileKernel, toSamplesKernel512, forwardKernel512, findNoiseKernel512, subtractNoiseKernel, moveKernel, emptyTileKernel,
}

func stepsForCPU() *steps {
	switch {
	case cpu.AVX512:
		return &kernels512
	case cpu.Vector:
		return &kernels
	}
	return &portable
}

func fillTileKernel(dst *tile, src *[lanes]dct.Block)
func toSamplesKernel(dst, stored *tile)
func forwardKernel(dst *tile, src *window, right int)
func findNoiseKernel(dst *tile, weights *perBlock, src *window, right int, r *noiseRules)
func subtractNoiseKernel(dst, samples *tile, least *perBlock, above, below *shiftedRow)
func moveKernel(t, stored *tile, counts, leastWeights *perBlock, r *moveRules)
func emptyTileKernel(dst *[innerLanes]dct.Block, src *tile)

func toSamplesKernel512(dst, stored *tile)
func forwardKernel512(dst *tile, src *window, right int)
func findNoiseKernel512(dst *tile, weights *perBlock, src *window, right int, r *noiseRules)
