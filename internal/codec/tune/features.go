package tune

import "github.com/jpegkit/jpegkit/dct"

// The features that tell how well errors hide in a block. Energies are logarithms.
const (
	featureFine     = iota // its own high frequencies
	featureCalmest         // the least of that among its neighbours: a flat side shows ringing
	featureCoarse          // the variation of the neighbourhood's low frequencies
	featureLevel           // its brightness
	featureResponse        // how much the eye responds to this component, at its colour
	featureOwn             // for chroma, its own AC energy
	features
)

// sumSquares writes the sum of each block's squared coefficients. The DCT keeps
// the energy of the samples, so that is below 2^27.
func sumSquares(dst []int32, blocks []dct.Block) {
	dst = dst[:len(blocks)]
	for n := squaresVector(dst, blocks); n < len(blocks); n++ {
		sum := int32(0)
		for _, c := range &blocks[n] {
			sum += int32(c) * int32(c)
		}
		dst[n] = sum
	}
}

// energies returns the mean squares that a block's lowest AC frequencies, and all others, add to its samples.
func energies(b *dct.Block, squares int32) (coarse, fine float32) {
	all := int64(squares) - int64(b[0])*int64(b[0])
	low := int64(b[1])*int64(b[1]) + int64(b[8])*int64(b[8]) + int64(b[9])*int64(b[9])
	const unit = 1.0 / (64 * dct.Gain * dct.Gain)
	return float32(float32(low) * unit), float32(float32(all-low) * unit)
}

// A grid has several numbers for each block of luma. A row of blocks has a line of each kind.
type grid struct {
	numbers       []float32
	kinds, stride int
}

func newGrid(kinds, stride, rows int) grid {
	return grid{getFloats(kinds * stride * rows), kinds, stride}
}

func (g *grid) row(y int) []float32 { return g.numbers[y*g.kinds*g.stride:][:g.kinds*g.stride] }

func (g *grid) line(y, kind int) []float32 { return g.numbers[(y*g.kinds+kind)*g.stride:][:g.stride] }

// What a block's neighbours need to know of it.
const (
	summaryMean = iota
	summaryCoarse
	summaryFine // a logarithm
	summaryKinds
)

// summarize returns the summaries of luma. Each line repeats its first and its last.
func (p *Picture) summarize(l *layout) grid {
	c, floor := l.channels[0], exp2(p.Model.Floors[0])
	g := newGrid(summaryKinds, c.width+2, c.height)
	p.inParallel(c.height, 16, func() func(int) {
		read, room, squares := p.lumaRows(l, false), new(exactRow), make([]int32, c.width)
		return func(y int) {
			blocks := read(y, room).blocks
			sumSquares(squares, blocks)
			means, coarses, fines := g.line(y, summaryMean), g.line(y, summaryCoarse), g.line(y, summaryFine)
			for x := range blocks {
				coarse, fine := energies(&blocks[x], squares[x])
				means[1+x], coarses[1+x], fines[1+x] = float32(blocks[x][0])/(8*dct.Gain), coarse, log2(fine+floor)-6
			}
			for kind := range summaryKinds {
				line := g.line(y, kind)
				line[0], line[c.width+1] = line[1], line[c.width]
			}
		}
	})
	return g
}

// lumaFeatures returns the features before featureResponse, centred on those of a usual photograph.
func (p *Picture) lumaFeatures(l *layout) grid {
	c, floor := l.channels[0], exp2(p.Model.Floors[1])
	summaries, all := p.summarize(l), newGrid(featureResponse, c.width, c.height)
	p.inParallel(c.height, 16, func() func(int) {
		return func(y int) {
			compare(all.row(y), summaries.row(max(y-1, 0)), summaries.row(y), summaries.row(min(y+1, c.height-1)), floor)
		}
	})
	putFloats(summaries.numbers)
	return all
}

// compare makes a row of features from the summaries of its blocks and their four neighbours.
func compare(dst, above, row, below []float32, floor float32) {
	width := len(dst) / featureResponse
	mean, coarse, fine := 1+summaryMean*(width+2), 1+summaryCoarse*(width+2), 1+summaryFine*(width+2)
	for x := compareVector(dst, above, row, below, floor); x < width; x++ {
		calmest, variation := row[fine+x], float32(2*row[coarse+x])
		for _, other := range [4][]float32{row[x:], row[x+2:], above[x+1:], below[x+1:]} {
			step := other[mean-1] - row[mean+x]
			calmest, variation = min(calmest, other[fine-1]), variation+other[coarse-1]+float32(step*step)
		}
		dst[featureFine*width+x] = row[fine+x] / 3
		dst[featureCalmest*width+x] = (calmest - row[fine+x] + 0.5) / 2
		dst[featureCoarse*width+x] = (log2(variation/6+floor) - 7) / 3
		dst[featureLevel*width+x] = row[mean+x] / 64
	}
}
