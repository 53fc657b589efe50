package tune

import "github.com/jpegkit/jpegkit/dct"

// A block has a weight for each group of its frequencies.
const (
	groupDC = iota
	groupLow
	groupHigh
	groups
)

// meanMasking returns the mean logarithm of luma's weights for low frequencies.
func (p *Picture) meanMasking(all *grid, rows int) float32 {
	m, total := &p.Model.Masking[0][groupLow], 0.0
	for y := 0; y < rows && p.ctx.Err() == nil; y++ {
		fine, calmest, coarse, level := all.line(y, featureFine), all.line(y, featureCalmest), all.line(y, featureCoarse), all.line(y, featureLevel)
		for x := range fine {
			total += float64(float32(m[featureFine]*fine[x]) + float32(m[featureCalmest]*calmest[x]) +
				float32(m[featureCoarse]*coarse[x]) + float32(m[featureLevel]*level[x]))
		}
	}
	return float32(total / float64(rows*all.stride))
}

// weigh sets the weights of all channels.
func (p *Picture) weigh(l *layout) {
	all, luma := p.lumaFeatures(l), l.channels[0]
	offset, floor := float32(p.Model.Relative*p.meanMasking(&all, luma.height)), exp2(p.Model.Floors[2])
	weighers := make([]*weigher, len(l.channels))
	for n, c := range l.channels {
		c.weights, weighers[n] = getFloats(groups*c.Cols*c.Rows), newWeigher(n, &p.Model.Masking[min(n, 1)], offset)
		if n > 0 && l.h*l.v == 1 {
			weighers[n].least = 0 // full-size chroma is there for coloured text and lines, which hide nothing
		}
	}
	// A row of MCUs goes together, so that chroma's blocks and luma's features are fetched once.
	p.inParallel(luma.Rows/l.v, 8, func() func(int) {
		var ofLuma, ofChroma batch
		return func(row int) {
			for left := 0; left < luma.Cols/l.h; left += batchBlocks / l.h {
				n := min(batchBlocks/l.h, luma.Cols/l.h-left)
				for k, c := range l.channels[1:] {
					for i := range n {
						mean := float32(c.exact[row*c.Cols+left+i][0]) / (8 * dct.Gain)
						ofChroma.chroma[k][i] = mean
						for across := range l.h {
							ofLuma.chroma[k][i*l.h+across] = mean
						}
					}
				}
				clear(ofChroma.features[:featureResponse])
				for down := range l.v {
					y := row*l.v + down
					ofLuma.fill(&all, left*l.h, min(y, luma.height-1), n*l.h)
					ofChroma.addMeans(&ofLuma, n, l.h, 1/float32(l.h*l.v))
					weighers[0].weigh(&ofLuma, n*l.h)
					ofLuma.store(luma, y*luma.Cols+left*l.h, n*l.h)
				}
				for k, c := range l.channels[1:] {
					ofChroma.fillOwn(c.exact[row*c.Cols+left:][:n], floor)
					weighers[1+k].weigh(&ofChroma, n)
					ofChroma.store(c, row*c.Cols+left, n)
				}
			}
		}
	})
	putFloats(all.numbers)
}

// fill takes the features of n luma blocks from (left, y). Those beyond the picture repeat the last.
func (b *batch) fill(all *grid, left, y, n int) {
	for k := range featureResponse {
		line := b.features[k][:n]
		for i := copy(line, all.line(y, k)[left:]); i < n; i++ {
			line[i] = line[i-1]
		}
	}
}

// addMeans adds to each of n chroma blocks a share of the features of the h luma blocks under it.
func (b *batch) addMeans(luma *batch, n, h int, share float32) {
	for k := range featureResponse {
		sums, under := b.features[k][:n], &luma.features[k]
		for across := range h {
			for i := range sums {
				sums[i] += float32(under[(i*h+across)&(batchBlocks-1)] * share)
			}
		}
	}
}

// store gives n weights to a channel's blocks, from the one at an index.
func (b *batch) store(c *channel, index, n int) {
	dst := c.weights[groups*index:][:groups*n]
	for i := range n {
		w := (*[groups]float32)(dst[groups*i:])
		w[groupDC], w[groupLow], w[groupHigh] = b.weights[groupDC][i], b.weights[groupLow][i], b.weights[groupHigh][i]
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
	return (*[groups]float32)(c.weights[groups*i:])
}
