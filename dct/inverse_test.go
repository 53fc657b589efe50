package dct

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

// exactly applies the definition along rows and then columns.
func exactly(in *[64]float64, inverse bool) (out [64]float64) {
	for range 2 {
		previous := *in
		for i := range out {
			out[i] = 0
			for k := range 8 {
				if inverse {
					out[i] += previous[8*(i%8)+k] * cosines[i/8][k]
				} else {
					out[i] += previous[8*(i%8)+k] * cosines[k][i/8]
				}
			}
		}
		in = &out
	}
	return out
}

// wideInverse recovers IEEE 1180's range of -256..255 from two clipped results.
// Adding 1024 to DC adds exactly 128 to each sample.
func wideInverse(b Block) (samples [64]int) {
	pair := []Block{b, b}
	pair[0][0] += 1024
	pair[1][0] -= 1024
	var out [128]byte
	Inverse(out[:], 16, pair)
	for i := range samples {
		low, high := int(out[i/8*16+i%8]), int(out[i/8*16+8+i%8])
		if samples[i] = high; high == 0 && low < 255 {
			samples[i] = low - 256
		} else if high == 0 {
			// Both clip here, so tell -1 from 0 by the unshifted block.
			var middle [64]byte
			Inverse(middle[:], 8, []Block{b})
			samples[i] = int(middle[i]) - 128
		}
	}
	return samples
}

func TestInverseMeetsIEEE1180(t *testing.T) {
	testenv.Slow(t)
	testenv.EachPath(t, func(t *testing.T) {
		for _, limits := range [][2]int{{256, 255}, {5, 5}, {300, 300}} {
			for _, sign := range []float64{1, -1} {
				const blocks = 10000
				var sums, squares [64]float64
				seed, peak := uint32(1), 0.0
				for range blocks {
					var samples [64]float64
					for i := range samples {
						seed = seed*1103515245 + 12345 // the standard's generator
						samples[i] = sign * float64(int(float64(seed&0x7FFFFFFE)/0x7FFFFFFF*float64(limits[0]+limits[1]+1))-limits[0])
					}
					var b Block
					coefficients := exactly(&samples, false)
					for i, c := range coefficients {
						coefficients[i] = min(max(math.Round(c), -2048), 2047)
						b[i] = int16(coefficients[i])
					}
					got := wideInverse(b)
					for i, want := range exactly(&coefficients, true) {
						e := float64(got[i]) - min(max(math.Round(want), -256), 255)
						sums[i], squares[i], peak = sums[i]+e/blocks, squares[i]+e*e/blocks, max(peak, math.Abs(e))
					}
				}
				var mean, meanSquare float64
				for i := range sums {
					mean, meanSquare = mean+sums[i]/64, meanSquare+squares[i]/64
				}
				require.LessOrEqual(t, peak, 1.0)
				require.LessOrEqual(t, slices.Max(squares[:]), 0.06)
				require.LessOrEqual(t, meanSquare, 0.02)
				require.LessOrEqual(t, max(slices.Max(sums[:]), -slices.Min(sums[:])), 0.015)
				require.LessOrEqual(t, math.Abs(mean), 0.0015)
			}
		}
		require.Equal(t, [64]int{}, wideInverse(Block{}))
	})
}

func TestInverseScaledAveragesTheSamples(t *testing.T) {
	testenv.EachWidth(t, testInverseScaledAveragesTheSamples)
}

func testInverseScaledAveragesTheSamples(t *testing.T) {
	r := testpic.Random(3)
	for range 300 {
		samples, blocks := testpic.Bytes(r, 64), make([]Block, 1)
		Forward(blocks, samples, 8)
		for i, c := range blocks[0] {
			blocks[0][i] = (c + Gain/2) >> 3
		}
		for _, size := range []int{4, 2, 1} {
			got, want, n := make([]byte, size*size), make([]float64, size*size), 8/size
			InverseScaled(got, size, blocks, size)
			for i, v := range samples {
				want[i/8/n*size+i%8/n] += float64(v) / float64(n*n)
			}
			require.InDeltaSlice(t, want, got, 1.1)
		}
	}
}

func TestInverseKernelsMatchTheirTwinsOnCorruptData(t *testing.T) {
	testenv.EachWidth(t, testInverseKernelsMatchTheirTwinsOnCorruptData)
}

func testInverseKernelsMatchTheirTwinsOnCorruptData(t *testing.T) {
	r, in, out := testpic.Random(4), testenv.NewFence(t, 4096), testenv.NewFence(t, 4096)
	for round := range 4000 {
		src, size, band := make([]Block, 1+r.IntN(11)), 8>>r.IntN(3), 4<<r.IntN(2)
		for n := range src {
			for i, v := range testpic.Block(r, []int{500, 32767}[round%2]) {
				if i/8 < band && i%8 < band {
					src[n][i] = v
				}
			}
			if round%4 == 3 {
				src[n][r.IntN(band)], src[n][8*r.IntN(band)] = math.MinInt16, math.MinInt16
			}
		}
		stride := size*len(src) + r.IntN(3)
		want := make([]byte, (size-1)*stride+size*len(src))
		got := testenv.Against(out, round%3 == 0, want)
		InverseScaled(got, stride, testenv.Against(in, round%3 == 0, src), size)
		testenv.Portable(func() { InverseScaled(want, stride, src, size) })
		require.Equal(t, want, got)
	}
}

func TestPairsGiveThePlainTransform(t *testing.T) {
	r, taken := testpic.Random(5), 0
	for round := range 20000 {
		var b Block
		for range 1 << r.IntN(7) {
			b[r.IntN(64)] = int16(r.Uint32()) >> (round % 12)
		}
		var got, want [64]byte
		if inversePaired(got[:], 8, &b) {
			inverseBlock(want[:], 8, &b)
			taken++
		}
		require.Equal(t, want, got, "%v", b)
	}
	require.Greater(t, taken, 10000)
}

func TestBlockMeansClip(t *testing.T) {
	got := make([]byte, 6)
	InverseScaled(got, 6, []Block{{math.MinInt16}, {-1029}, {-5}, {4}, {1020}, {math.MaxInt16}}, 1)
	require.Equal(t, []byte{0, 0, 127, 129, 255, 255}, got)
}
