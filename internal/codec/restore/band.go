package restore

import (
	"sync"

	"github.com/jpegkit/jpegkit/dct"
)

// This file takes a few rows of one component's blocks through the four steps. It goes
// down one column of tiles after another, so that its work stays in the first-level cache.

// A workspace is one goroutine's scratch memory.
type workspace struct {
	samples       [2*tileSize + lanes]int16 // of a row of blocks and of the next, as a window may span both
	estimate      [tileSize + lanes]int16
	stored        [2]tile
	shifted       [2]shiftedRow
	least, counts perBlock
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// restoreRows writes the estimates for the rows first..end-1, from those and one more on each side.
func (p *plane) restoreRows(first, end int) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	do := stepsForCPU()
	upper, lower, estimate := (*tile)(w.samples[:]), (*tile)(w.samples[tileSize:]), (*tile)(w.estimate[:])
	load := func(x, y int) {
		*upper = *lower
		inside := min(max(y, 0), p.rows-1)
		do.fillTile(&w.stored[y&1], (*[lanes]dct.Block)(p.stored.row(inside)[x:]))
		do.toSamples(lower, &w.stored[y&1])
		if y != inside {
			flip(lower) // beyond its edge, the picture is taken as mirrored
		}
	}
	for x := 0; x < p.end-p.first; x += innerLanes {
		load(x, first-1)
		for y := first - 1; y < end; y++ {
			load(x, y+1)
			above, below := &w.shifted[(y-1)&1], &w.shifted[y&1]
			for s, shift := range &shifts {
				do.findNoise(&below.noise[s], &below.weights[s], (*window)(w.samples[shift.Y*tileRow:]), shift.X, &p.noise)
			}
			if y < first {
				continue
			}
			do.subtractNoise(estimate, upper, &w.least, above, below)
			do.forward(estimate, &w.estimate, 0)
			do.move(estimate, &w.stored[y&1], &w.counts, &w.least, &p.moves)
			do.emptyTile((*[innerLanes]dct.Block)(p.restored.row(y)[x:]), estimate)
			p.keepPatterns(x, y, &w.counts)
		}
	}
}

// steps are the functions on tiles: those in Go, or kernels that give the same.
type steps struct {
	fillTile      func(dst *tile, src *[lanes]dct.Block)
	toSamples     func(dst, stored *tile)
	forward       func(dst *tile, src *window, right int)
	findNoise     func(dst *tile, weights *perBlock, src *window, right int, r *noiseRules)
	subtractNoise func(dst, samples *tile, least *perBlock, above, below *shiftedRow)
	move          func(t, stored *tile, counts, leastWeights *perBlock, r *moveRules)
	emptyTile     func(dst *[innerLanes]dct.Block, src *tile)
}

var portable = steps{fillTile, toSamples, forward, findNoise, subtractNoise, move, emptyTile}
