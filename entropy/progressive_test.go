package entropy

import (
	"math"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func emptyACScan(blocks int) *Scan {
	plane := Plane{Blocks: make([]dct.Block, blocks), Stride: blocks, H: 1, V: 1}
	return &Scan{Planes: []Plane{plane}, Cols: blocks, Rows: 1, Progressive: true, Band: Band{Start: 1, End: 63}}
}

// EOB14 with all its bits set is the longest run (T.81 Table G.1).
func TestAnEOBRunEndsAt32767Blocks(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		got := new(Tokenizer).Append(nil, emptyACScan(32768), 0, 32768)
		require.Equal(t, []Token{token(AC, 0, 0xE0, 1<<14-1), token(AC, 0, EOB, 0)}, got)
	})
}

func TestACScansGiveTheSameTokensOnEveryPath(t *testing.T) {
	fence := testenv.NewFence(t, 32<<10)
	testenv.EachWidth(t, func(t *testing.T) {
		r := testpic.Random(4)
		for round := range 4000 {
			s := emptyACScan(1 + r.IntN(150))
			s.RestartInterval, s.Band.Low = round%3*20, uint8(r.IntN(1+round%14))
			s.Band.High = uint8(r.IntN(2)) * (s.Band.Low + 1)
			if r.IntN(2) == 0 {
				s.Band.Start = uint8(1 + r.IntN(63))
				s.Band.End = s.Band.Start + uint8(r.IntN(64-int(s.Band.Start)))
			}
			p := &s.Planes[0]
			for i := range p.Blocks {
				if r.IntN(4) > 0 {
					p.Blocks[i] = testpic.Block(r, math.MaxInt16>>r.IntN(15))
				}
			}
			p.Blocks[0][r.IntN(64)] = math.MinInt16
			p.Blocks, p.ACTable = testenv.Against(fence, round%2 == 0, p.Blocks), uint8(r.IntN(4))
			var want []Token
			testenv.Portable(func() { want = new(Tokenizer).Append(nil, s, 0, s.Cols) })
			require.True(t, slices.Equal(want, new(Tokenizer).Append(nil, s, 0, s.Cols)), "round %d, band %v", round, s.Band)
		}
	})
}

func TestCodersLetGoOfTheBlocks(t *testing.T) {
	tokenizer, arithmetic, scan := new(Tokenizer), new(ArithmeticEncoder), emptyACScan(8)
	watched := weak.Make(&scan.Planes[0].Blocks[0])
	tokenizer.Append(nil, scan, 0, 8)
	arithmetic.Append(nil, scan, 0, 8)
	scan.Planes[0].Blocks = nil
	runtime.GC()
	require.Nil(t, watched.Value())
	runtime.KeepAlive(tokenizer)
	runtime.KeepAlive(arithmetic)
}
