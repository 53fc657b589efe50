package tune

import (
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// costs are the bits that a channel's Huffman tables spend, magnitudes included.
type costs struct {
	dcBits [16]float32     // by category (T.81 Table F.1)
	bits   [16][64]float32 // by size and run, with any ZRLs (T.81 F.1.2.2.1)
	// eob ends a block that has AC values, and empty one that has none. In a
	// progressive scan, the first starts a run of EOBs, and the second extends it for free
	// (T.81 G.1.2.2).
	eob, empty float32
}

// guess starts from lengths that are near any photograph's.
func (c *costs) guess(progressive bool) {
	c.setLengths(func(symbol int) float32 {
		return min(1+float32(symbol&15)*float32(2+symbol>>4)/3+float32(log2(float32(1+symbol>>4))*1.5), 14)
	})
	c.eob, c.empty = 3, 3
	if progressive {
		c.empty = 0
	}
}

func (c *costs) setLengths(length func(symbol int) float32) {
	for size := 1; size <= 10; size++ {
		for run := range 64 {
			c.bits[size][run] = float32(float32(run/16)*length(entropy.ZRL)) + length(run%16<<4|size) + float32(size)
		}
	}
}

// symbolCounts counts the symbols of a trial.
type symbolCounts struct {
	dc, ac     [256]int
	run        int // of EOBs, so far
	previousDC int16
	tokens     []entropy.Token
}

func (s *symbolCounts) endRun() {
	if s.run > 0 {
		s.ac[min(bits.Len(uint(s.run))-1, 14)<<4]++
	}
	s.run = 0
}

func (s *symbolCounts) add(b *dct.Block, first, progressive bool) {
	s.tokens, s.previousDC = entropy.AppendBlock(s.tokens[:0], b, s.previousDC, 0, 0), b[0]
	if !first {
		s.dc[s.tokens[0].Symbol()]++
	}
	if s.tokens[1].Symbol() != entropy.EOB || !progressive {
		s.endRun()
	}
	for _, t := range s.tokens[1:] {
		if t.Symbol() == entropy.EOB {
			s.run++
		} else {
			s.ac[t.Symbol()]++
		}
	}
}

// lengthsFor returns the code lengths of the optimal table for some counts (T.81 K.2).
func lengthsFor(counts *[256]int) func(symbol int) float32 {
	codes, _ := huffman.Optimal(counts).Codes() // an optimal table is valid
	longest := uint8(7)
	for _, c := range codes {
		longest = max(longest, c.Length)
	}
	return func(symbol int) float32 {
		if codes[symbol].Length == 0 {
			return float32(longest + 1)
		}
		return float32(codes[symbol].Length)
	}
}

// learn takes the costs from the tables that the counts would get.
func (c *costs) learn(s *symbolCounts, progressive bool) {
	s.endRun()
	length := lengthsFor(&s.ac)
	c.setLengths(length)
	total, runs := length(entropy.EOB), float32(1)
	for n := range 15 {
		count := float32(s.ac[n<<4])
		total, runs = total+float32(count*(length(n<<4)+float32(n))), runs+count
	}
	c.eob = total / runs
	if !progressive {
		c.empty = c.eob
	}
	length = lengthsFor(&s.dc)
	for size := range c.dcBits {
		c.dcBits[size] = length(size) + float32(size)
	}
}
