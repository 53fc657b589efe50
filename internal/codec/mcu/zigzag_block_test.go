package mcu

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestZigzagBlocksAgreeWithTheirDefinition(t *testing.T) {
	in, out := testenv.NewFence(t, 1024), testenv.NewFence(t, 1024)
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(1)
		for round := range 1000 {
			blocks, shift := []dct.Block{testpic.Block(r, math.MaxInt16), testpic.Block(r, 9)}, uint8(round%14)
			blocks[0][r.IntN(64)] = math.MinInt16
			want, wantMasks := make([]ZigzagBlock, 2), make([]uint64, 2)
			got, masks := testenv.Against(out, round%2 == 0, want), make([]uint64, 2)
			for i := range blocks {
				for place, index := range Zigzag {
					v := int(blocks[i][index]) / (1 << shift)
					want[i].Values[place] = int16(v)
					want[i].Nonzero |= bit(v != 0) << place
					want[i].One |= bit(v*v == 1) << place
					want[i].Positive |= bit(v > 0) << place
					wantMasks[i] |= bit(blocks[i][index] != 0) << place
				}
			}
			blocks = testenv.Against(in, round%2 == 0, blocks)
			ToZigzag(got, blocks, shift)
			Nonzero(masks, blocks)
			require.Equal(t, want, got)
			require.Equal(t, wantMasks, masks)
		}
	})
}
