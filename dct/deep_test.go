package dct_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestTwelveBitTransformsFollowTheDefinition(t *testing.T) {
	basis := func(k, i int) float64 {
		cosine := func(u, x int) float64 {
			return math.Cos(float64((2*x+1)*u)*math.Pi/16) / 2 / math.Sqrt(float64(2-min(u, 1)))
		}
		return cosine(k%8, i%8) * cosine(k/8, i/8)
	}
	r := testpic.Random(12)
	for round := range 50 {
		samples, back, block := make([]uint16, 64), make([]uint16, 64), make([]dct.Block, 1)
		for i := range samples {
			samples[i] = uint16([]int{r.IntN(4096), 4095 * r.IntN(2)}[round%2])
		}
		if round%5 == 0 {
			samples = slices.Repeat(samples[:1], 64)
		}
		dct.Forward12(block, samples, 8)
		dct.Inverse12(back, 8, block)
		for k := range 64 {
			forward, inverse := 0.0, 2048.0
			for i := range 64 {
				forward += (float64(samples[i]) - 2048) * basis(k, i)
				inverse += float64(block[0][i]) * basis(i, k)
			}
			require.InDelta(t, forward, block[0][k], 0.55)
			require.InDelta(t, min(max(inverse, 0), 4095), back[k], 0.55)
		}
	}
}
