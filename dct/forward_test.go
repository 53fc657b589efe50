package dct

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

// cosines[x][u] is the weight of frequency u in sample x, by T.81 A.3.3.
var cosines = func() (c [8][8]float64) {
	for x := range 8 {
		c[x][0] = math.Sqrt(0.125)
		for u := 1; u < 8; u++ {
			c[x][u] = math.Cos(float64((2*x+1)*u)*math.Pi/16) / 2
		}
	}
	return c
}()

func weight(sample, frequency int) float64 {
	return cosines[sample/8][frequency/8] * cosines[sample%8][frequency%8]
}

// extremeBlocks returns the samples that drive each coefficient to each limit.
func extremeBlocks() (blocks [][]byte) {
	for k := range 128 {
		b := make([]byte, 64)
		for i := range b {
			if weight(i, k/2) > 0 == (k%2 == 0) {
				b[i] = 255
			}
		}
		blocks = append(blocks, b)
	}
	return blocks
}

func TestForwardAgreesWithTheDefinition(t *testing.T) {
	r, blocks := testpic.Random(1), extremeBlocks()
	for range 500 {
		blocks = append(blocks, testpic.Bytes(r, 64))
	}
	stride := 8 * len(blocks)
	strip := make([]byte, 8*stride)
	for n, b := range blocks {
		for y := range 8 {
			copy(strip[y*stride+8*n:], b[8*y:8*y+8])
		}
	}
	testenv.EachPath(t, func(t *testing.T) {
		got := make([]Block, len(blocks))
		Forward(got, strip, stride)
		worst, squares := 0.0, 0.0
		for n, b := range blocks {
			for k, c := range got[n] {
				e := -float64(c) / Gain
				for i, sample := range b {
					e += (float64(sample) - 128) * weight(i, k)
				}
				worst, squares = max(worst, math.Abs(e)), squares+e*e
			}
		}
		// Rounding to eighths alone gives 0.0625 and 0.036.
		require.Less(t, worst, 0.25)
		require.Less(t, math.Sqrt(squares/float64(64*len(blocks))), 0.05)
	})
}

func TestForwardKernelMatchesItsTwin(t *testing.T) {
	testenv.EachWidth(t, testForwardKernelMatchesItsTwin)
}

func testForwardKernelMatchesItsTwin(t *testing.T) {
	r, in, out := testpic.Random(2), testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	for round := range 2000 {
		n := 1 + round%9
		stride := 8*n + r.IntN(5)
		src := testenv.Against(in, round%2 == 0, testpic.Bytes(r, 7*stride+8*n))
		want := make([]Block, n)
		got := testenv.Against(out, round%2 == 0, want)
		Forward(got, src, stride)
		testenv.Portable(func() { Forward(want, src, stride) })
		require.Equal(t, want, got)
	}
}

func TestForwardChecksExtents(t *testing.T) {
	require.PanicsWithValue(t, "dct: the samples are too few for the blocks", func() { Forward(make([]Block, 2), make([]byte, 127), 16) })
	require.PanicsWithValue(t, "dct: the samples are too few for the blocks", func() { Forward12(make([]Block, 2), make([]uint16, 127), 16) })
	require.PanicsWithValue(t, "dct: the stride is less than the width of the blocks", func() { Forward(make([]Block, 2), make([]byte, 128), -16) })
	require.Panics(t, func() { Forward(make([]Block, 2), make([]byte, 128), math.MaxInt/7+2) })
}
