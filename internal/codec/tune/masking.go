package tune

import "github.com/jpegkit/jpegkit/dct"

// A block has a weight for each group of its frequencies.
const (
	groupDC = iota
	groupLow
	groupHigh
	groups
)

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

// lumaFeatures returns the features of each block of luma, centred on those of a usual photograph.
func (p *Picture) lumaFeatures(l *layout) [][featureResponse]float32 {
	c := l.channels[0]
	type summary struct{ mean, coarse, fine float32 }
	summaries, all := make([]summary, c.width*c.height), make([][featureResponse]float32, c.width*c.height)
	fineFloor, coarseFloor := exp2(p.Model.Floors[0]), exp2(p.Model.Floors[1])
	p.inParallel(c.height, 16, func() func(int) {
		read, room, squares := p.lumaRows(l), new(exactRow), make([]int32, c.width)
		return func(y int) {
			blocks := read(y, room).blocks
			sumSquares(squares, blocks)
			for x := range blocks {
				b, s := &blocks[x], &summaries[y*c.width+x]
				s.coarse, s.fine = energies(b, squares[x])
				s.mean, s.fine = float32(b[0])/(8*dct.Gain), log2(s.fine+fineFloor)-6
			}
		}
	})
	p.inParallel(c.height, 16, func() func(int) {
		return func(y int) {
			for x := range c.width {
				own := summaries[y*c.width+x]
				calmest, variation := own.fine, float32(2*own.coarse)
				for _, i := range [4]int{
					y*c.width + max(x-1, 0), y*c.width + min(x+1, c.width-1), max(y-1, 0)*c.width + x, min(y+1, c.height-1)*c.width + x,
				} {
					s := &summaries[i]
					calmest, variation = min(calmest, s.fine), variation+s.coarse+float32((s.mean-own.mean)*(s.mean-own.mean))
				}
				all[y*c.width+x] = [featureResponse]float32{
					featureFine: own.fine / 3, featureCalmest: (calmest - own.fine + 0.5) / 2, featureCoarse: (log2(variation/6+coarseFloor) - 7) / 3,
					featureLevel: own.mean / 64,
				}
			}
		}
	})
	return all
}

// weigh sets the weights of all channels.
func (p *Picture) weigh(l *layout) {
	all, mean := p.lumaFeatures(l), 0.0
	for i := range all {
		sum := float32(0)
		for k, f := range &all[i] {
			sum += float32(p.Model.Masking[0][groupLow][k] * f)
		}
		mean += float64(sum)
	}
	offset, floor := float32(p.Model.Relative*float32(mean/float64(len(all)))), exp2(p.Model.Floors[2])
	for n, c := range l.channels {
		c.weights = make([][groups]float32, c.Cols*c.Rows)
		w := newWeigher(n, &p.Model.Masking[min(n, 1)], offset)
		if n > 0 && l.h*l.v == 1 {
			w.least = 0 // full-size chroma is there for coloured text and lines, which hide nothing
		}
		p.inParallel(c.height, 16, func() func(int) {
			b := new(batch)
			return func(y int) {
				for left := 0; left < c.width; left += batchBlocks {
					weights := c.weights[y*c.Cols+left:][:min(batchBlocks, c.width-left)]
					if n == 0 {
						b.fillLuma(l, all[y*c.width+left:][:len(weights)], left, y)
					} else {
						b.fillChroma(l, all, left, y, len(weights))
						b.fillOwn(c.exact[y*c.Cols+left:][:len(weights)], floor)
					}
					w.weigh(b, len(weights))
					for i := range weights {
						for g := range groups {
							weights[i][g] = b.weights[g][i]
						}
					}
				}
			}
		})
	}
}

// fillLuma takes the luma blocks that start at (left, y).
func (b *batch) fillLuma(l *layout, own [][featureResponse]float32, left, y int) {
	for i := range own {
		f := &own[i]
		b.features[0][i], b.features[1][i], b.features[2][i], b.features[3][i] = f[0], f[1], f[2], f[3]
	}
	for k, c := range l.channels[1:] {
		blocks, phase := c.exact[y/l.v*c.Cols+left/l.h:], left%l.h
		for i := range own {
			if phase == l.h {
				blocks, phase = blocks[1:], 0
			}
			b.chroma[k][i] = float32(blocks[0][0]) / (8 * dct.Gain)
			phase++
		}
	}
}

// fillChroma takes n chroma blocks from (left, y), which have the mean features of the luma under them.
func (b *batch) fillChroma(l *layout, all [][featureResponse]float32, left, y, n int) {
	luma, area := l.channels[0], float32(l.h*l.v)
	for i := range n {
		var fine, calmest, coarse, level float32
		for down := range l.v {
			row := all[min(y*l.v+down, luma.height-1)*luma.width:][:luma.width]
			for across := range l.h {
				f := &row[min((left+i)*l.h+across, luma.width-1)]
				fine, calmest, coarse, level = fine+f[0]/area, calmest+f[1]/area, coarse+f[2]/area, level+f[3]/area
			}
		}
		b.features[0][i], b.features[1][i], b.features[2][i], b.features[3][i] = fine, calmest, coarse, level
		for k, c := range l.channels[1:] {
			b.chroma[k][i] = float32(c.exact[y*c.Cols+left+i][0]) / (8 * dct.Gain)
		}
	}
}

// fillOwn sets featureOwn, which stays zero for luma.
func (b *batch) fillOwn(blocks []dct.Block, floor float32) {
	var squares [batchBlocks]int32
	sumSquares(squares[:], blocks)
	for i := range blocks {
		coarse, fine := energies(&blocks[i], squares[i])
		b.features[featureOwn][i] = (log2(coarse+fine+floor) - 4) / 3
	}
}

var unmasked = [groups]float32{1, 1, 1}

func (c *channel) weight(i int) *[groups]float32 {
	if c.weights == nil {
		return &unmasked
	}
	return &c.weights[i]
}
