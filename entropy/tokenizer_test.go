package entropy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func randomScan(r *rand.Rand, limit int) *Scan {
	s := &Scan{Cols: 1 + r.IntN(12), Rows: 1 + r.IntN(3), RestartInterval: r.IntN(2) * r.IntN(9)}
	for range 1 + r.IntN(4) {
		p := Plane{H: 1 + r.IntN(4), V: 1 + r.IntN(4), DCTable: uint8(r.IntN(4)), ACTable: uint8(r.IntN(4))}
		p.Stride = s.Cols * p.H
		p.Blocks = make([]dct.Block, p.Stride*p.V*s.Rows)
		for i := range p.Blocks {
			p.Blocks[i] = testpic.Block(r, limit)
		}
		s.Planes = append(s.Planes, p)
	}
	return s
}

// byTheBook visits blocks as T.81 A.2.3 says.
func byTheBook(s *Scan) (tokens []Token) {
	var previous [4]int16
	for i := range s.Cols * s.Rows {
		if n := s.RestartInterval; n > 0 && i > 0 && i%n == 0 {
			tokens, previous = append(tokens, token(Restart, 0, (i/n-1)%8, 0)), [4]int16{}
		}
		for c, p := range s.Planes {
			for j := range p.H * p.V {
				b := &p.Blocks[(i/s.Cols*p.V+j/p.H)*p.Stride+i%s.Cols*p.H+j%p.H]
				tokens, previous[c] = AppendBlock(tokens, b, previous[c], p.DCTable, p.ACTable), b[0]
			}
		}
	}
	return tokens
}

func TestTokenizerInterleavesAndMayBeSplitAnywhere(t *testing.T) {
	var fences [4]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 128<<10)
	}
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(2)
		var tokenizer Tokenizer
		for round := range 300 {
			s := randomScan(r, math.MaxInt16)
			s.Planes[0].Blocks[0][r.IntN(64)] = math.MinInt16
			for i := range s.Planes {
				s.Planes[i].Blocks = testenv.Against(fences[i], round%2 == 0, s.Planes[i].Blocks)
			}
			var want []Token
			testenv.Portable(func() { want = byTheBook(s) })
			cut := r.IntN(s.Cols*s.Rows + 1)
			tail := tokenizer.Append(nil, s, cut, s.Cols*s.Rows)
			require.True(t, slices.Equal(want, append(tokenizer.Append(nil, s, 0, cut), tail...)), "round %d", round)
		}
	})
}

func TestFullBlocksOverflowNoScratch(t *testing.T) {
	blocks := make([]dct.Block, 200)
	for i := range 64 * len(blocks) {
		blocks[i/64][i%64] = int16(i%2*2046 - 1023)
	}
	s := &Scan{Planes: []Plane{{Blocks: blocks, Stride: 200, H: 1, V: 1}}, Cols: 200, Rows: 1}
	testenv.EachWidth(t, func(t *testing.T) {
		require.True(t, slices.Equal(byTheBook(s), new(Tokenizer).Append(nil, s, 0, 200)))
	})
}

func TestTokenizerChecksExtents(t *testing.T) {
	blocks := make([]dct.Block, 8)
	for _, p := range []Plane{
		{Blocks: blocks[:7], Stride: 4, H: 2, V: 2},
		{Blocks: blocks, Stride: 3, H: 2, V: 2},
		{Blocks: blocks, Stride: 4, H: 2, V: 2, ACTable: 4},
		{Blocks: blocks, Stride: 4},
	} {
		require.Panics(t, func() { new(Tokenizer).Append(nil, &Scan{Planes: []Plane{p}, Cols: 2, Rows: 1}, 0, 2) })
	}
	good := &Scan{Planes: []Plane{{Blocks: blocks, Stride: 4, H: 2, V: 2}}, Cols: 2, Rows: 1}
	require.Panics(t, func() { new(Tokenizer).Append(nil, good, -1, 2) })
}

func TestMisuseOfAScanIsNamed(t *testing.T) {
	s := &Scan{Planes: []Plane{{Blocks: make([]dct.Block, 1), Differences: make([]int16, 3, 4), Stride: 2, H: 1, V: 1}}, Cols: 2, Rows: 2}
	require.PanicsWithValue(t, "entropy: an MCU is out of range", func() { new(Tokenizer).Append(nil, s, -1, 4) })
	require.PanicsWithValue(t, "entropy: a plane's Blocks are too few for the scan, or its H or V is unset", func() { new(Tokenizer).Append(nil, s, 2, 4) })

	s.Lossless = true
	const tooFew = "entropy: a plane's Differences are too few for the scan"
	require.Len(t, new(Tokenizer).Append(nil, s, 0, 3), 3)
	require.PanicsWithValue(t, tooFew, func() { new(Tokenizer).Append(nil, s, 0, 4) })
	require.PanicsWithValue(t, tooFew, func() { new(ArithmeticEncoder).Append(nil, s, 0, 4) })
	require.PanicsWithValue(t, tooFew, func() {
		var d ArithmeticDecoder
		d.Start(nil, false, DefaultConditioning())
		_, _ = d.Decode(s, 2, 4)
	})
	s.Planes[0].DCTable = 4
	require.PanicsWithValue(t, "entropy: a plane's layout is out of range", func() { new(ArithmeticEncoder).Append(nil, s, 0, 1) })
}
