package tune

import (
	"context"
	"math/bits"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
)

// A Plan says how a component's AC coefficients are spread over progressive scans.
type Plan struct {
	// PointTransform is Al of the first scans: the number of low bits that are left
	// to refinement scans (T.81 G.1.1.1.2).
	PointTransform uint8
	// Ends has Se for each band that the other bits are sent in (T.81 G.1.1.1.1).
	Ends []uint8
}

// cuts are the places where a band may end. They divide a block into segments.
var cuts = [...]uint8{2, 5, 9, 14, 27, 63}

const segments = len(cuts)

func segmentStart(s int) uint8 {
	if s == 0 {
		return 1
	}
	return cuts[s-1] + 1
}

// BestPlan returns the plan that codes a plane of cols x rows blocks in the
// fewest bits. It looks at about sample blocks, unless ctx ends.
func BestPlan(ctx context.Context, blocks []dct.Block, stride, cols, rows, sample int) Plan {
	rowStep := sampling(cols*rows, sample)
	first := min(rowStep/2, rows-1)
	scan := entropy.Scan{
		Planes: []entropy.Plane{{Blocks: blocks[first*stride:], Stride: rowStep * stride, H: 1, V: 1}},
		Cols:   cols, Rows: frame.CeilDiv(rows-first, rowStep), Progressive: true, Stop: func() bool { return ctx.Err() != nil },
	}
	// Bits are in 1/scan.Rows, so that the sample's can be scaled up exactly.
	price := func(counts *[256]int, extra int) int64 {
		table := huffman.Optimal(counts)
		codes, _ := table.Codes() // an optimal table is valid
		total := int64(extra)
		for _, symbol := range table.Symbols {
			total += int64(counts[symbol]) * int64(int(codes[symbol].Length)+extraBits(symbol))
		}
		const headers = 4 + 17 + 10 // DHT and SOS
		return total*int64(rows) + 8*int64(headers+len(table.Symbols))*int64(scan.Rows)
	}
	var best Plan
	var tokenizer entropy.Tokenizer
	var tokens []entropy.Token
	least, refinements := int64(0), int64(0)
	for shift := uint8(0); shift <= 3; shift++ {
		if shift > 0 {
			scan.Band = entropy.Band{Start: 1, End: 63, High: shift, Low: shift - 1}
			tokens = tokenizer.Append(tokens[:0], &scan, 0, cols*scan.Rows)
			if ctx.Err() != nil {
				break
			}
			var counts [256]int
			raw := 0
			for _, t := range tokens {
				if t.Kind() == entropy.Raw {
					raw += int(t.Symbol())
				} else {
					counts[t.Symbol()]++
				}
			}
			refinements += price(&counts, raw)
		}
		histogram := histogramOf(ctx, &scan, shift)
		if ctx.Err() != nil {
			break
		}
		ends, cost := histogram.bestBands(price)
		cost += refinements
		if shift == 0 || cost < least {
			best, least = Plan{shift, ends}, cost
		} else if shift > best.PointTransform+1 || cost > least+least/100 {
			break
		}
	}
	return best
}

// extraBits returns the number of bits that follow a symbol: SSSS for a value
// (T.81 F.1.2.2.1), and RRRR for an end-of-band run (Table G.1).
func extraBits(symbol uint8) int {
	if symbol&15 == 0 && symbol != entropy.ZRL {
		return int(symbol >> 4)
	}
	return int(symbol & 15)
}

// A bandHistogram counts, in one pass, the symbols of every band that the cuts allow.
// Only a band's first symbol depends on where it starts.
type bandHistogram struct {
	// inner[t][s] has the values in segment s that follow one in segment t.
	// leading[i][s] has those that come first in a band that starts with segment i.
	inner, leading [segments][segments][256]int32
	// For each segment, a bit for each block: whether it has values there, and whether it ends in one.
	occupied, full [segments][]uint64
	blocks         int
}

func histogramOf(ctx context.Context, scan *entropy.Scan, shift uint8) *bandHistogram {
	c, plane := &bandHistogram{}, scan.Planes[0]
	for s := range segments {
		words := frame.CeilDiv(scan.Cols*scan.Rows, 64)
		c.occupied[s], c.full[s] = make([]uint64, words), make([]uint64, words)
	}
	var spans [segments]uint64
	for s, cut := range cuts {
		spans[s] = mcu.Span(segmentStart(s), cut)
	}
	var segmentOf [64]int
	for place := range segmentOf {
		segmentOf[place], _ = slices.BinarySearch(cuts[:], uint8(place))
	}
	count := func(counts *[256]int32, run, size int) {
		if run >= 16 {
			counts[entropy.ZRL] += int32(run >> 4)
		}
		counts[uint8(run<<4|size)]++
	}
	ordered := make([]mcu.ZigzagBlock, scan.Cols)
	for y := 0; y < scan.Rows && ctx.Err() == nil; y++ {
		mcu.ToZigzag(ordered, plane.Blocks[y*plane.Stride:][:scan.Cols], shift)
		for n := range ordered {
			word, bit := c.blocks/64, uint(c.blocks)%64
			c.blocks++
			if ordered[n].Nonzero&^1 == 0 {
				continue
			}
			last, before := 0, -1
			for places := ordered[n].Nonzero &^ 1; places != 0; places &= places - 1 {
				place := bits.TrailingZeros64(places) & 63
				s, size := segmentOf[place], entropy.Category(ordered[n].Values[place])
				if before >= 0 {
					count(&c.inner[before][s], place-last-1, size)
				}
				for i := before + 1; i <= s; i++ {
					count(&c.leading[i][s], place-int(segmentStart(i)), size)
				}
				last, before = place, s
			}
			for s, cut := range cuts {
				c.occupied[s][word] |= min(ordered[n].Nonzero&spans[s], 1) << bit
				c.full[s][word] |= ordered[n].Nonzero >> cut & 1 << bit
			}
		}
	}
	return c
}

// band returns the symbols of the segments first to last.
func (c *bandHistogram) band(first, last int) (counts [256]int) {
	for s := first; s <= last; s++ {
		addCounts(&counts, &c.leading[first][s])
		for t := first; t <= s; t++ {
			addCounts(&counts, &c.inner[t][s])
		}
	}
	runs := c.runs(first, last)
	for length, n := range runs[1:] {
		counts[min(length, 14)<<4] += n
	}
	return counts
}

func addCounts(dst *[256]int, src *[256]int32) {
	for symbol, n := range src {
		dst[symbol] += int(n)
	}
}

// runs counts a band's runs of EOBs by their bit length. A block with values ends
// a run, and starts the next unless its last value is at the end of the band.
func (c *bandHistogram) runs(first, last int) (runs [65]int) {
	start := 0 // of the run that is open before the word
	for word, full := range c.full[last] {
		var occupied uint64
		for s := first; s <= last; s++ {
			occupied |= c.occupied[s][word]
		}
		// startAfter returns where the run starts that follows some of the word's blocks.
		startAfter := func(blocks uint64) int {
			if blocks == 0 {
				return start
			}
			latest := bits.Len64(blocks) - 1
			return 64*word + latest + int(full>>latest&1)
		}
		// Between neighbours, a run has one block or none.
		runs[1] += bits.OnesCount64(occupied & ((occupied &^ full) << 1))
		for ends := occupied &^ (occupied << 1); ends != 0; ends &= ends - 1 {
			n := bits.TrailingZeros64(ends)
			runs[bits.Len(uint(64*word+n-startAfter(occupied&(1<<n-1))))]++
		}
		start = startAfter(occupied)
	}
	runs[bits.Len(uint(c.blocks-start))]++
	return runs
}

// bestBands divides the block into bands, by dynamic programming.
func (c *bandHistogram) bestBands(price func(counts *[256]int, extra int) int64) (ends []uint8, cost int64) {
	var least [segments + 1]int64
	var from [segments + 1]int
	for last := range segments {
		for first := range last + 1 {
			counts := c.band(first, last)
			cost := least[first] + price(&counts, 0)
			if first == 0 || cost < least[last+1] {
				least[last+1], from[last+1] = cost, first
			}
		}
	}
	for s := segments; s > 0; s = from[s] {
		ends = append(ends, cuts[s-1])
	}
	slices.Reverse(ends)
	return ends, least[segments]
}
