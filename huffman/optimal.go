package huffman

import (
	"cmp"
	"math/bits"
	"slices"
)

// Optimal returns the table that codes symbols with the given counts in the
// fewest bits, among those that JPEG allows: no code is longer than 16 bits,
// and none is all ones. Symbols that do not occur get no code.
//
// T.81 K.2 builds an unlimited code and then shortens it by rule of thumb.
// This is the package-merge algorithm of Larmore and Hirschberg, which is exact.
func Optimal(counts *[256]int) *Table {
	t := &Table{Symbols: make([]byte, 0, 256)}
	for symbol, n := range counts {
		if n > 0 {
			t.Symbols = append(t.Symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(t.Symbols, func(a, b byte) int { return cmp.Compare(counts[b], counts[a]) })

	// A symbol that never occurs comes first here, and takes the all-ones code.
	weights := make([]int64, 1, 257)
	for _, symbol := range slices.Backward(t.Symbols) {
		weights = append(weights, int64(counts[symbol]))
	}
	var lengths [257]uint8
	limitedLengths(lengths[:len(weights)], weights)
	for _, length := range lengths[1:len(weights)] {
		t.Counts[length-1]++
	}
	t.avoidStuffing()
	return t
}

// avoidStuffing takes symbols in falling order of count. Codes of one length
// cost the same, but ones at either end can join their neighbours in a 0xFF
// byte, which costs another. So the frequent symbols get the codes with fewest.
func (t *Table) avoidStuffing() {
	type place struct{ index, risk int }
	var store [256]place
	var ranked [256]byte
	copy(ranked[:], t.Symbols)
	places := store[:0]
	t.each(func(_ uint8, c Code) {
		leading, trailing := bits.LeadingZeros16(^(c.Bits << (16 - c.Length))), bits.TrailingZeros16(^c.Bits)
		places = append(places, place{len(places), int(c.Length)<<20 + 1<<leading + 1<<trailing})
	})
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(a.risk, b.risk) })
	for rank, p := range places {
		t.Symbols[p.index] = ranked[rank]
	}
}

// limitedLengths finds code lengths of at most 16 for rising weights.
//
// Each of 16 levels lists the symbols, merged by weight with the pairs of the
// level below. The cheapest 2n-2 items of the top level make the best code: a
// symbol's length is the number of times that it occurs in them.
func limitedLengths(lengths []uint8, weights []int64) {
	const levels, most = 16, 2 * 257
	var isSymbol [levels][most]bool
	var lists [2][most]int64
	var below []int64
	for level := range levels {
		list, symbols := lists[level&1][:0], weights
		for len(symbols) > 0 || len(below) > 1 {
			hasPackage := len(below) >= 2
			symbolIsLighter := hasPackage && len(symbols) > 0 && symbols[0] <= below[0]+below[1]
			if !hasPackage || symbolIsLighter {
				isSymbol[level][len(list)] = true
				list, symbols = append(list, symbols[0]), symbols[1:]
			} else {
				list, below = append(list, below[0]+below[1]), below[2:]
			}
		}
		below = list
	}
	for level, take := levels-1, 2*len(weights)-2; level >= 0; level-- {
		symbols := 0
		for _, yes := range isSymbol[level][:take] {
			if yes {
				lengths[symbols]++
				symbols++
			}
		}
		take = 2 * (take - symbols)
	}
}
