package quant

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestQuantizeIsExactDivision(t *testing.T) {
	src := make([]dct.Block, 2*1024*dct.Gain/64+1)
	for i := range 64 * len(src) {
		src[i/64][i%64] = int16(i - 1024*dct.Gain)
	}
	steps := []uint16{256, 1000, 2047, 2048, 2100, 65535}
	for step := range uint16(255) {
		steps = append(steps, step+1)
	}
	testenv.EachPath(t, func(t *testing.T) {
		dst := make([]dct.Block, len(src))
		for _, step := range steps {
			var table Table
			for i := range table {
				table[i] = step
			}
			q := NewQuantizer(&table)
			q.Quantize(dst, src)
			for i := range 2*1024*dct.Gain + 1 {
				if want := math.Round(float64(src[i/64][i%64]) / dct.Gain / float64(step)); float64(dst[i/64][i%64]) != want {
					t.Fatalf("%d by step %d: got %d, want %v", src[i/64][i%64], step, dst[i/64][i%64], want)
				}
			}
		}
	})
}

func TestKernelsMatchTheirTwinsOnAnyValue(t *testing.T) {
	testenv.EachWidth(t, testKernelsMatchTheirTwinsOnAnyValue)
}

func testKernelsMatchTheirTwinsOnAnyValue(t *testing.T) {
	r, in, out := testpic.Random(1), testenv.NewFence(t, 1024), testenv.NewFence(t, 1024)
	for round := range 1000 {
		var table Table
		for i := range table {
			table[i] = uint16(r.Uint32()) >> r.IntN(17)
		}
		q, src := NewQuantizer(&table), make([]dct.Block, 1+round%5)
		for i := range 64 * len(src) {
			src[i/64][i%64] = []int16{math.MinInt16, math.MaxInt16, 0, int16(r.Uint32())}[r.IntN(4)]
		}
		src = testenv.Against(in, round%2 == 0, src)
		for _, run := range []func(dst, src []dct.Block){q.Quantize, func(dst, src []dct.Block) { Dequantize(dst, src, &table) }} {
			want := make([]dct.Block, len(src))
			got := testenv.Against(out, round%2 == 0, want)
			run(got, src)
			testenv.Portable(func() { run(want, src) })
			require.Equal(t, want, got)
		}
	}
}

func TestTables(t *testing.T) {
	require.Equal(t, luma, Luma(50))
	require.Equal(t, Linear(0), Chroma(100))
	require.Equal(t, Luma(1), Luma(-7))
	low, steep := Luma(10), Linear(math.MaxInt)
	require.Equal(t, []uint16{80, 55, 50, 80, 120, 200, 255, 255}, low[:8])
	require.Equal(t, []uint16{1, 255}, steep[:2])
	require.NoError(t, steep.Validate())
	steep[10] = 0
	require.ErrorContains(t, steep.Validate(), "step 0 in row 1, column 2")
	steep[10] = 256
	require.ErrorContains(t, steep.Validate(), "step 256")
}

func TestAShortDstIsNamed(t *testing.T) {
	table := Luma(75)
	q, blocks := NewQuantizer(&table), make([]dct.Block, 3)
	const want = "quant: dst has 2 blocks, and src has 3"
	require.PanicsWithError(t, want, func() { q.Quantize(blocks[:2], blocks) })
	require.PanicsWithError(t, want, func() { Dequantize(blocks[:2], blocks, &table) })
}

func TestTheZeroQuantizerGivesZeros(t *testing.T) {
	testenv.EachPath(t, func(t *testing.T) {
		blocks := []dct.Block{{8000, -8000, 1, 63: -1}}
		new(Quantizer).Quantize(blocks, blocks)
		require.Zero(t, blocks[0])
	})
}
