package fused

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
	"github.com/jpegkit/jpegkit/quant"
)

// randomBlock is in zigzag order. It is flat, smooth, smooth but for one coefficient, or full; tame or corrupt.
func randomBlock(r *rand.Rand, kind, limit int) (b dct.Block) {
	band := []uint8{1, 4, 1, 4, 8}[kind]
	for place, index := range mcu.Zigzag {
		if max(index/8, index%8) < band {
			b[place] = int16(r.IntN(2*limit) - limit)
		}
	}
	if kind == 2 || kind == 3 {
		b[r.IntN(64)] = int16(r.IntN(2*limit) - limit)
	}
	return b
}

func TestRunsGiveWhatTheLayersDo(t *testing.T) {
	blocks, samples, flags := testenv.NewFence(t, 1<<17), testenv.NewFence(t, 1<<13), testenv.NewFence(t, 1<<10)
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(1)
		for round := range 3000 {
			size, limit, atEnd := 8>>(round%4), []int{8, 200, 1 << 15}[r.IntN(3)], r.IntN(2) == 0
			p := Pick{From: r.IntN(2), Count: 1 + r.IntN(1+r.IntN(80)), Across: 1 + r.IntN(1+r.IntN(4)), DCOffset: int16(r.IntN(2*limit) - limit)}
			p.MCUBlocks = p.Across + r.IntN(5)
			var table quant.Table
			for i := range table {
				table[i] = uint16(1 + r.IntN(max(limit/50, 3)))
			}
			before, dc, kind := make([]dct.Block, p.index(p.Count-1)+1), []int16{}, r.IntN(5)
			for i := range before {
				before[i] = randomBlock(r, kind, limit)
				dc = append(dc, before[i][0])
			}

			dequantized, picked := make([]dct.Block, p.Count), make([]bool, len(before))
			for i := range dequantized {
				for place, index := range mcu.Zigzag {
					dequantized[i][index] = before[p.index(i)][place]
				}
				dequantized[i][0] += p.DCOffset
				picked[p.index(i)] = true
			}
			quant.Dequantize(dequantized, dequantized, &table)
			stride := size*p.Count + r.IntN(3)
			want := testpic.Bytes(r, (size-1)*stride+size*p.Count)
			got := testenv.Against(samples, atEnd, want)
			testenv.Portable(func() { dct.InverseScaled(want, stride, dequantized, size) })

			run := Run{testenv.Against(blocks, atEnd, before), dc, testenv.Against(flags, atEnd, slices.Repeat([]uint8{1}, len(before)))}
			reordered, transform := make([]dct.Block, p.Count), NewTransform(&table, size)
			run.Dequantize(reordered, p, &table)
			require.True(t, slices.Equal(dequantized, reordered), "round %d", round)
			run.Inverse(got, stride, p, &transform, new(Scratch))
			require.Equal(t, want, got, "round %d", round)
			for i, b := range run.Blocks {
				untouched, cleared := run.Dirty[i] == 1 && b == before[i], run.Dirty[i] == 0 && b == dct.Block{}
				require.True(t, untouched || cleared && picked[i], "round %d, block %d", round, i)
			}
		}
	})
}

func TestExtentsAreCheckedFirst(t *testing.T) {
	run, transform := Run{make([]dct.Block, 4), make([]int16, 4), make([]uint8, 4)}, NewTransform(new(quant.Table), 8)
	inverse := func(samples, count int) func() {
		return func() {
			run.Inverse(make([]byte, samples), 64, Pick{Count: count, Across: 1, MCUBlocks: 1}, &transform, new(Scratch))
		}
	}
	require.NotPanics(t, inverse(7*64+32, 4))
	require.PanicsWithValue(t, "fused: the samples are too few for the blocks", inverse(7*64+31, 4))
	require.PanicsWithValue(t, "fused: the pick is outside the run", inverse(1024, 5))
	row := Chroma{Near: make([]byte, 50)}
	require.PanicsWithValue(t, "fused: a row is too short", func() { ToRGBA(make([]byte, 404), make([]byte, 101), row, row) })
	require.PanicsWithValue(t, "fused: a row is too short", func() { ToRGBA(make([]byte, 399), make([]byte, 100), row, row) })
}

func TestToRGBAGivesWhatTheLayersDo(t *testing.T) {
	var fences [6]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 1<<12)
	}
	testenv.EachPath(t, func(t *testing.T) {
		r := testpic.Random(2)
		for round := range 4 * 200 {
			width, v, atEnd := 1+round/4, 1+round%2, round%4 < 2
			y, want := testpic.Bytes(r, width), make([]byte, 4*width)
			var full [2][]byte
			var rows [2]Chroma
			for i := range rows {
				plane := colorspace.NewPlane((width+1)/2, 2)
				copy(plane.Pix, testpic.Bytes(r, len(plane.Pix)))
				full[i] = make([]byte, width)
				colorspace.Upsample(full[i], plane, v-1, 2, v)
				rows[i].Near = testenv.Against(fences[i], atEnd, plane.Row(0))
				if v == 2 {
					rows[i].Far = testenv.Against(fences[2+i], atEnd, plane.Row(1))
				}
			}
			got := testenv.Against(fences[4], atEnd, want)
			done := ToRGBA(got, testenv.Against(fences[5], atEnd, y), rows[0], rows[1])
			require.Equal(t, cpu.Vector && hasKernels && width >= leastWidth, done)
			if done {
				colorspace.YCbCrToRGBA(want, y, full[0], full[1])
			}
			require.Equal(t, want, got, "width %d, %d rows", width, v)
		}
	})
}
