package tune

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

// learningBlocks is the size of the sample from which tables are learnt.
const learningBlocks = 2500

// quantize chooses a channel's table and its values. The values depend on the
// Huffman codes and those on the values, so the codes are learnt in turns on a sample.
func (p *Picture) quantize(c *channel, component int, r *rule) {
	if p.src.Signal.Stopped() {
		return
	}
	rowStep, class := sampling(c.width*c.height, learningBlocks), min(component, 1)
	first := min(rowStep/2, c.height-1)
	if p.Tables != nil {
		c.Table = p.Tables[class]
		r.adopt(&c.Table)
	} else {
		c.Table = c.fitTable(r, p.Model.Follow[class], first, rowStep)
	}
	t := newTrellis(c, r, p.Progressive)
	t.overshoot = min(max(p.Model.Overshoot, 0)*r.ideal[18]/4, 32)
	for range 2 {
		seen := new(symbolCounts)
		for y := first; y < c.height && !p.src.Signal.Stopped(); y += rowStep {
			t.row(y, seen)
		}
		t.learn(seen, p.Progressive)
	}
	p.inParallel(c.Rows/c.V, 2, func() func(int) {
		own, path := *t, make([]dcChoice, c.Cols*c.V)
		return func(row int) {
			for y := row * c.V; y < min((row+1)*c.V, c.height); y++ {
				own.row(y, nil)
			}
			own.chooseDC(row, path)
		}
	})
}

// adopt makes given steps the ideal ones.
func (r *rule) adopt(table *quant.Table) {
	for place, i := range zigzag {
		ratio := r.ideal[i] / float32(table[i])
		r.ideal[i], r.low[place], r.high[place] = float32(table[i]), r.low[place]*ratio*ratio, r.high[place]*ratio*ratio
	}
}

// fitTable fits the ideal steps to the picture. A step matters only to the
// blocks that have that frequency, so it follows their weights.
func (c *channel) fitTable(r *rule, follow float32, first, rowStep int) (table quant.Table) {
	var sums, counts [64]float32
	var least [64]int16
	for i, ideal := range r.ideal {
		least[i] = int16(ideal * (0.6 * dct.Gain))
	}
	least[0] = 0
	for y := first; y < c.height && c.weights != nil; y += rowStep {
		for n := y * c.Cols; n < y*c.Cols+c.width; n++ {
			b, w := &c.exact[n], c.weight(n)
			for place, i := range zigzag {
				if max(b[i&63], -b[i&63]) >= least[i&63] {
					sums[place] += r.cost(place, w)
					counts[place]++
				}
			}
		}
	}
	for place, i := range zigzag {
		mean := (sums[place]/r.cost(place, &unmasked) + 4) / (counts[place] + 4)
		table[i] = uint16(min(max(float32(r.ideal[i]*exp2(-follow*log2(mean)))+0.5, 1), 255))
	}
	return table
}

// cost returns the bits that a squared error of 1 is worth, at a place in a block.
func (r *rule) cost(place int, w *[groups]float32) float32 {
	if place == 0 {
		return float32(r.low[0] * w[groupDC])
	}
	return float32(r.low[place&63]*w[groupLow]) + float32(r.high[place&63]*w[groupHigh])
}
