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

func stepsForCPU() *steps {
	if cpu.Vector {
		return &kernels
	}
	return &portable
}

func fillTileKernel(dst *tile, src *[lanes]dct.Block)
func toSamplesKernel(dst, stored *tile)
func forwardKernel(dst *tile, src *window, right int)
func findNoiseKernel(dst *tile, weights *perBlock, src *window, right int, r *noiseRules)
func subtractNoiseKernel(dst, samples *tile, least *perBlock, above, below *shiftedRow)
func moveKernel(t, stored *tile, leastWeights *perBlock, r *moveRules)
func emptyTileKernel(dst *[innerLanes]dct.Block, src *tile)
