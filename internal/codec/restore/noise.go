package restore

import "image"

// This file is steps 2 and 3. Samples go in, and come out without what the shifted grids take for noise.

// shifts are how far the grids lie from the file's. No two share an edge.
var shifts = [...]image.Point{{2, 3}, {3, 6}, {5, 2}, {6, 5}}

// A shiftedRow is what each grid finds in its blocks that begin in one row of the file's.
type shiftedRow struct {
	_       perBlock // the kernel reads the left neighbour of the first block too
	noise   [len(shifts)]tile
	weights [len(shifts)]perBlock
}

// A twice holds one number two times, which is what a kernel can spread over a vector as it loads it.
type twice [2]int16

// A ramp gives the part of a coefficient that is noise: none from end up, and all below end-length.
type ramp struct{ end, length, slope twice }

// noiseRules are the constants of step 2, for one table.
type noiseRules struct {
	ramps [64]ramp // that of DC is zero
	// A block with so many coefficients kept, in keptUnits, has a quarter of the weight of one with none.
	quarter uint16
	_       [6]byte // the kernel reads on after the last ramp
}

const (
	keptUnit                = one >> 6
	mostWeight, leastWeight = 1<<14 - 1, 1 << 8
)

// weight returns that of a block which has kept so many coefficients, in keptUnits.
func (r *noiseRules) weight(kept uint16) uint16 {
	root := int16(quotient(float32(r.quarter)*one, r.quarter+kept))
	return max(uint16(times(root, root))>>1, leastWeight)
}

// findNoise is step 2 for one grid.
func findNoise(dst *tile, weights *perBlock, src *window, right int, r *noiseRules) {
	forward(dst, src, right)
	keepNoise(dst, weights, r)
	inverse(dst, dst)
}

// keepNoise leaves of each coefficient the part that is noise, and weighs the blocks.
func keepNoise(t *tile, weights *perBlock, r *noiseRules) {
	for i := range lanes {
		kept := uint16(63 * keptUnit)
		for k := range r.ramps {
			c, ramp := &t[k*lanes+i], &r.ramps[k]
			size := max(int32(*c), -int32(*c))
			part := int16(min(max(int32(ramp.end[0])-size, 0), int32(ramp.length[0]))) * ramp.slope[0]
			*c = times(*c, part)
			kept -= uint16(part >> 6)
		}
		weights[i] = r.weight(kept)
	}
}

// subtractNoise writes the samples of a tile's inner blocks, less the weighted mean of the noise.
// It also gives the least weight among the shifted blocks that overlap each.
func subtractNoise(dst, samples *tile, least *perBlock, above, below *shiftedRow) {
	for i := 1; i <= innerLanes; i++ {
		least[i] = mostWeight
		for k := range 64 {
			var weights [len(shifts)]uint16
			var noise [len(shifts)]int16
			var total uint16
			for s, shift := range &shifts {
				x, y, row := k&7-shift.X, k>>3-shift.Y, below
				if y < 0 {
					row = above
				}
				lane := i + x>>3
				weights[s], noise[s] = row.weights[s][lane], row.noise[s][y&7*tileRow+x&7*lanes+lane]
				total, least[i] = total+weights[s], min(least[i], weights[s])
			}
			v, reciprocal := samples[k*lanes+i], uint32(quotient(1<<26-4, total))
			for s, weight := range &weights {
				v -= times(noise[s], int16(uint32(weight)*reciprocal>>14<<3))
			}
			dst[k*lanes+i] = v
		}
	}
}
