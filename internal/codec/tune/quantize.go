package tune

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// learningBlocks is the size of the sample from which tables are learnt.
const learningBlocks = 2500

// quantize chooses a channel's table and its values. The values depend on the
// Huffman codes and those on the values, so the codes are learnt in turns on a sample.
func (p *Picture) quantize(c *channel, component int, r *rule, newReader func() rowReader) {
	if p.ctx.Err() != nil {
		return
	}
	class, sample := min(component, 1), p.sampleOf(c, newReader)
	if p.ctx.Err() != nil {
		return
	}
	if p.Tables != nil {
		c.Table = p.Tables[class]
		r.adopt(&c.Table)
	} else {
		c.Table = c.fitTable(r, p.Model.Follow[class], sample)
	}
	t := newTrellis(c, r, p.Progressive)
	t.overshoot = min(max(p.Model.Overshoot, 0)*r.ideal[18]/4, 32)
	for range 2 {
		seen := new(symbolCounts)
		for i := 0; i < len(sample.rows) && p.ctx.Err() == nil; i++ {
			t.row(sample.y(i), sample.rows[i], seen)
		}
		t.learn(seen, p.Progressive)
	}
	p.inParallel(c.Rows/c.V, 2, func() func(int) {
		own, path := *t, make([]dcChoice, c.Cols*c.V)
		read, rooms, rows := newReader(), make([]exactRow, c.V), make([]exactRow, 0, c.V)
		return func(row int) {
			rows = rows[:0]
			for y := row * c.V; y < min((row+1)*c.V, c.height); y++ {
				exact, sampled := sample.find(y)
				if !sampled {
					exact = read(y, &rooms[len(rows)])
				}
				own.row(y, exact, nil)
				rows = append(rows, exact)
			}
			own.chooseDC(row, rows, path)
		}
	})
}

// A rowSample is evenly spaced rows of a channel.
type rowSample struct {
	first, step int
	rows        []exactRow
}

func (p *Picture) sampleOf(c *channel, newReader func() rowReader) *rowSample {
	s := &rowSample{step: sampling(c.width*c.height, learningBlocks)}
	s.first = min(s.step/2, c.height-1)
	s.rows = make([]exactRow, frame.CeilDiv(c.height-s.first, s.step))
	p.inParallel(len(s.rows), 8, func() func(int) {
		read := newReader()
		return func(i int) { s.rows[i] = read(s.y(i), new(exactRow)) }
	})
	return s
}

func (s *rowSample) y(i int) int { return s.first + i*s.step }

// find returns row y of the channel, if the sample has it.
func (s *rowSample) find(y int) (row exactRow, found bool) {
	if y%s.step != s.first {
		return exactRow{}, false
	}
	return s.rows[y/s.step], true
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
func (c *channel) fitTable(r *rule, follow float32, sample *rowSample) (table quant.Table) {
	var sums, counts [64]float32
	var least [64]int16
	for i, ideal := range r.ideal {
		least[i] = int16(ideal * (0.6 * dct.Gain))
	}
	least[0] = 0
	for k := 0; k < len(sample.rows) && c.weights != nil; k++ {
		for x := range c.width {
			b, w := &sample.rows[k].blocks[x], c.weight(sample.y(k)*c.Cols+x)
			for place, i := range zigzag {
				if abs(b[i&63]) >= least[i&63] {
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
