package tune

import (
	"math"
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// A trellis chooses a channel's quantized values. Rounding gives the least
// error; but a smaller value, or a zero that joins two runs, may save more bits
// than its error is worth.
type trellis struct {
	*channel
	progressive bool
	overshoot   float32 // in levels
	quantizer   quant.Quantizer
	search
}

// A search has what is needed to choose a block's AC values. The kernel knows its layout.
type search struct {
	costs
	perStep [64]float32 // turns an exact value into steps, by place
	scaled  rule        // for errors in steps

	// The cheapest way to code a block up to each candidate, and with it nonzero.
	// The first is the start of the block, and stays zero.
	nodes [65]node
}

type node struct {
	cost        float32
	place, from uint8
	value       int16
}

// newTrellis takes a channel that has its table.
func newTrellis(c *channel, r *rule, progressive bool) *trellis {
	t := &trellis{channel: c, progressive: progressive, quantizer: quant.NewQuantizer(&c.Table)}
	t.guess(progressive)
	for place, i := range zigzag {
		step := float32(t.Table[i])
		t.perStep[place] = 1 / (step * dct.Gain)
		t.scaled.low[place], t.scaled.high[place] = r.low[place]*step*step, r.high[place]*step*step
	}
	t.scaled.erasure = r.erasure
	return t
}

// searchBlocks is how many blocks go through the steps of a row together.
const searchBlocks = 32

// row quantizes a row of blocks, and notes the outcome in seen unless that is nil.
func (t *trellis) row(y int, from exactRow, seen *symbolCounts) {
	start := y * t.Cols
	out := t.Blocks[start:][:t.width]
	var masks [searchBlocks]uint64
	var pushed [len(masks)]dct.Block
	for left := 0; left < t.width; left += len(masks) {
		blocks := out[left:min(left+len(masks), t.width)]
		exact := from.blocks[left:][:len(blocks)]
		if from.clipped != nil && t.overshoot > 0 {
			exact = t.overshot(exact, from.clipped[left:], pushed[:])
		}
		t.quantizer.Quantize(blocks, exact)
		mcu.Nonzero(masks[:], blocks)
		var weights []float32
		if t.weights != nil {
			weights = t.weights[groups*(start+left):][:groups*len(blocks)]
		}
		for i := chooseVector(&t.search, blocks, exact, weights, &masks); i < len(blocks); i++ {
			if places := masks[i] &^ 1; places != 0 {
				t.choose(&blocks[i], &exact[i], t.weight(start+left+i), places)
			}
		}
		for i := range blocks {
			b := &blocks[i]
			b[0] = min(max(b[0], -1024), 1023)
			if seen != nil {
				seen.add(b, left+i == 0, t.progressive)
			}
		}
	}
}

// overshot returns the blocks with their overshoot: in room, if any has one.
func (t *trellis) overshot(blocks []dct.Block, clipped []saturation, room []dct.Block) []dct.Block {
	copied := false
	for i, s := range clipped[:len(blocks)] {
		if bits.OnesCount64(s.white|s.black) < 8 {
			continue
		}
		if !copied {
			blocks, copied = room[:copy(room, blocks)], true
		}
		s.overshoot(&blocks[i], t.overshoot)
	}
	return blocks
}

// Leaving a value out never saves mostBits, so paths need not look past one that is worth more.
const mostBits = 28

// choose finds the cheapest path through the places that round to nonzero, by
// dynamic programming. Costs are relative to a block of zeros.
func (s *search) choose(b, exact *dct.Block, w *[groups]float32, places uint64) {
	nodes := &s.nodes
	n, oldest := 0, 0
	for ; places != 0; places &= places - 1 {
		place := bits.TrailingZeros64(places) & 63
		i := zigzag[place] & 63
		value := abs(b[i])
		if value > 1023 {
			value = 1023
		}
		b[i] = 0
		x := float32(float32(abs(exact[i])) * s.perStep[place])
		price := float32(s.scaled.low[place]*w[groupLow]) + float32(s.scaled.high[place]*w[groupHigh])
		dropped, off := float32(x*x*s.scaled.erasure[place]), x-float32(value)
		gain := float32(price * (dropped - float32(off*off)))
		best := s.extend(nodes[oldest:n+1], place, value, gain)
		// One less saves bits only where it is in a smaller category (T.81 Table F.2).
		if value > 1 && value&(value-1) == 0 {
			less := s.extend(nodes[oldest:n+1], place, value-1, float32(price*(dropped-float32((off+1)*(off+1)))))
			if less.cost < best.cost {
				best = less
			}
		}
		best.from += uint8(oldest)
		n++
		nodes[n] = best
		if gain > mostBits {
			oldest = n
		}
	}
	last, least := 0, s.empty
	for j := max(oldest, 1); j <= n; j++ {
		cost := nodes[j].cost
		if nodes[j].place < 63 {
			cost += s.eob
		}
		if cost < least || j == oldest {
			last, least = j, cost
		}
	}
	for ; last > 0; last = int(nodes[last].from) {
		i := zigzag[nodes[last].place&63] & 63
		sign := exact[i] >> 15
		b[i] = (nodes[last].value ^ sign) - sign
	}
}

// extend returns the cheapest way to put a value at a place after one of the nodes.
func (c *costs) extend(nodes []node, place int, value int16, gain float32) node {
	byRun := &c.bits[bits.Len16(uint16(value))&15]
	least, from := float32(1e30), 0
	for j := range nodes {
		// Set apart, from and least compile without a branch, which could not be predicted.
		cost := nodes[j].cost + byRun[(place-int(nodes[j].place)-1)&63]
		if cost < least {
			from = j
		}
		least = min(least, cost)
	}
	return node{least - gain, uint8(place), uint8(from), value}
}

// A dcChoice is one block's two choices of DC, and the best choice before each.
type dcChoice struct {
	block  int32
	values [2]int16
	from   [2]uint8
}

// chooseDC goes along a row of MCUs, and rounds DC the other way where the
// smaller differences (T.81 F.1.1.5.1) pay for it.
func (t *trellis) chooseDC(row int, rows []exactRow, path []dcChoice) {
	path = path[:0]
	var lead float32 // what the second choice of the last block costs more than its first
	var before0, before1 int16
	for left := 0; left < t.width; left += t.H {
		for k := range rows {
			from, start := &rows[k], (row*t.V+k)*t.Cols
			for x := left; x < min(left+t.H, t.width); x++ {
				n := start + x
				exact, rounded := float32(float32(from.blocks[x][0])*t.perStep[0]), t.Blocks[n][0]
				off := exact - float32(rounded)
				towards := int16(int32(math.Float32bits(0-off))>>31&2 - 1) // 1 if off > 0, or else -1
				other := min(max(rounded+towards, -1024), 1023)
				if from.clipped != nil && from.clipped[x] != (saturation{}) {
					other = rounded
				}
				var cost0, cost1 float32
				var from0, from1 uint8
				if len(path) > 0 {
					cost0, from0 = cheaper(t.differenceBits(rounded-before0), lead+t.differenceBits(rounded-before1))
					cost1, from1 = cheaper(t.differenceBits(other-before0), lead+t.differenceBits(other-before1))
				}
				price, otherOff := t.scaled.cost(0, t.weight(n)), exact-float32(other)
				lead = (cost1 + float32(price*otherOff*otherOff)) - (cost0 + float32(price*off*off))
				before0, before1 = rounded, other
				path = path[:len(path)+1]
				s := &path[len(path)-1]
				s.block, s.values[0], s.values[1], s.from[0], s.from[1] = int32(n), rounded, other, from0, from1
			}
		}
	}
	choice := uint8(0)
	if lead < 0 {
		choice = 1
	}
	for i := len(path) - 1; i >= 0; i-- {
		t.Blocks[path[i].block][0], choice = path[i].values[choice], path[i].from[choice]
	}
}

// cheaper returns the lesser cost, and which of the two it is.
func cheaper(a, b float32) (cost float32, which uint8) {
	if b < a {
		which = 1
	}
	return min(a, b), which
}

func (t *trellis) differenceBits(d int16) float32 { return t.dcBits[bits.Len16(uint16(abs(d)))&15] }

// abs has no branch, which max(v, -v) may get. Signs cannot be predicted.
func abs(v int16) int16 { return (v ^ v>>15) - v>>15 }
