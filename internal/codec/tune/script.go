package tune

import (
	"math/bits"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/cancel"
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
// fewest bits. It looks at about sample blocks, unless the signal stops it.
func BestPlan(blocks []dct.Block, stride, cols, rows, sample int, signal cancel.Signal) Plan {
	rowStep := sampling(cols*rows, sample)
	first := min(rowStep/2, rows-1)
	scan := entropy.Scan{
		Planes: []entropy.Plane{{Blocks: blocks[first*stride:], Stride: rowStep * stride, H: 1, V: 1}},
		Cols:   cols, Rows: frame.CeilDiv(rows-first, rowStep), Progressive: true, Stop: signal.Stopped,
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
			if signal.Stopped() {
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
		histogram := histogramOf(&scan, shift, signal)
		if signal.Stopped() {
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
	// For each block: a bit for each segment with values, and for each that ends in one.
	occupied, full []uint8
}

func histogramOf(scan *entropy.Scan, shift uint8, signal cancel.Signal) *bandHistogram {
	c, plane := &bandHistogram{}, scan.Planes[0]
	var segmentOf [64]int
	for place := range segmentOf {
		segmentOf[place], _ = slices.BinarySearch(cuts[:], uint8(place))
	}
	count := func(counts *[256]int32, run, size int) {
		counts[entropy.ZRL] += int32(run >> 4)
		counts[uint8(run<<4|size)]++
	}
	ordered := make([]mcu.ZigzagBlock, scan.Cols)
	for y := 0; y < scan.Rows && !signal.Stopped(); y++ {
		mcu.ToZigzag(ordered, plane.Blocks[y*plane.Stride:][:scan.Cols], shift)
		for n := range ordered {
			var occupied, full uint8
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
				last, before, occupied = place, s, occupied|1<<s
			}
			for s, cut := range cuts {
				full |= uint8(ordered[n].Nonzero>>cut&1) << s
			}
			c.occupied, c.full = append(c.occupied, occupied), append(c.full, full)
		}
	}
	return c
}

// band returns the symbols of the segments first to last.
func (c *bandHistogram) band(first, last int) (counts [256]int) {
	for s := first; s <= last; s++ {
		for symbol := range counts {
			counts[symbol] += int(c.leading[first][s][symbol])
			for t := first; t <= s; t++ {
				counts[symbol] += int(c.inner[t][s][symbol])
			}
		}
	}
	var runs [65]int // by bit length
	run, span := 0, uint8(mcu.Span(uint8(first), uint8(last)))
	for n, occupied := range c.occupied {
		ended := -int(min(occupied&span, 1))
		runs[bits.Len(uint(run&ended))]++
		run = run&^ended + int(^c.full[n]>>last&1)
	}
	runs[bits.Len(uint(run))]++
	for length, n := range runs[1:] {
		counts[min(length, 14)<<4] += n
	}
	return counts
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
