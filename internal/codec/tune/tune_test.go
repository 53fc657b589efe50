package tune

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/quant"
)

func TestLogarithms(t *testing.T) {
	for v := float32(-40); v < 40; v += 0.013 {
		exact := math.Exp2(float64(v))
		require.InEpsilon(t, exact, exp2(v), 0.0002)
		require.InDelta(t, v, log2(float32(exact)), 0.002)
	}
}

// Every choice is tried: each value as rounded, one nearer to zero, or zero.
func TestTrellisFindsTheCheapestBlock(t *testing.T) {
	r := testpic.Random(1)
	for round := range 300 {
		c := &channel{Component: frame.Component{H: 1, V: 1, Cols: 1, Rows: 1, Table: quant.Luma(50), Blocks: make([]dct.Block, 1)}, width: 1, height: 1, exact: make([]dct.Block, 1)}
		rule := PSNR.rule(0, 1, 1, 0)
		rule.adopt(&c.Table)
		places := r.Perm(63)[:6]
		for _, place := range places {
			i := zigzag[1+place]
			c.exact[0][i] = int16((r.Float64()*6 - 3) * float64(c.Table[i]) * dct.Gain)
		}
		trellis := newTrellis(c, rule, round%2 == 0)
		cost := func(b dct.Block) (total float64) {
			run := 0
			for place, i := range zigzag[1:] {
				e, price := float64(c.exact[0][i])/dct.Gain-float64(b[i])*float64(c.Table[i]), float64(rule.cost(place+1, &unmasked))
				total += price * e * e
				if b[i] == 0 {
					total += price * e * e * float64(rule.erasure[place+1]-1)
					run++
					continue
				}
				total, run = total+float64(trellis.bits[entropy.Category(b[i])][run]), 0
			}
			return total + float64(map[bool]float32{true: trellis.empty, false: trellis.eob}[run == 63])*float64(min(run, 1))
		}
		rounded, least := make([]dct.Block, 1), math.Inf(1)
		trellis.quantizer.Quantize(rounded, c.exact)
		for choice := range 729 {
			b := rounded[0]
			for _, place := range places {
				v := &b[zigzag[1+place]]
				*v, choice = []int16{*v, *v - min(max(*v, -1), 1), 0}[choice%3], choice/3
			}
			least = min(least, cost(b))
		}
		trellis.row(0, c.storedRow(0, nil), nil)
		require.InDelta(t, least, cost(c.Blocks[0]), 1e-3, "round %d", round)
	}
}

func TestBandHistogramCountsWhatTheTokenizerWrites(t *testing.T) {
	r, blocks := testpic.Random(2), make([]dct.Block, 600)
	for i := range blocks {
		blocks[i] = testpic.Block(r, 1<<r.IntN(9))
	}
	scan := entropy.Scan{Planes: []entropy.Plane{{Blocks: blocks, Stride: 30, H: 1, V: 1}}, Cols: 30, Rows: 20, Progressive: true}
	for shift := range uint8(3) {
		c := histogramOf(t.Context(), &scan, shift)
		for last := range segments {
			for first := range last + 1 {
				scan.Band = entropy.Band{Start: segmentStart(first), End: cuts[last], Low: shift}
				var want [256]int
				for _, token := range new(entropy.Tokenizer).Append(nil, &scan, 0, 600) {
					want[token.Symbol()]++
				}
				require.Equal(t, want, c.band(first, last), scan.Band)
			}
		}
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) { testenv.EachWidth(t, testLumaKernels) }

func testLumaKernels(t *testing.T) {
	r := testpic.Random(3)
	var fences [5]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 4096)
	}
	for n := 1; n < 70; n++ {
		rgba, cb, cr := testpic.Bytes(r, 4*n), testpic.Bytes(r, n), testpic.Bytes(r, n)
		for x := 0; x < n; x += 3 { // pixels as a decoder gives them, whose luma is rounded
			colorspace.YCbCrToRGBA(rgba[4*x:], []byte{byte(r.IntN(256))}, cb[x:], cr[x:])
		}
		samples := make([]float32, 64*(1+n/8))
		for i := range samples {
			samples[i] = 255*r.Float32() - 128
		}
		var results [2]struct {
			luma    []float32
			blocks  []dct.Block
			clipped []saturation
		}
		run := func(i int) {
			out := &results[i]
			pixels := testenv.Against(fences[0], n%2 == 0, rgba)
			luma, clipped := testenv.Against(fences[1], n%2 == 0, make([]float32, n)), testenv.Against(fences[2], true, make([]saturation, frame.CeilDiv(n, 8)))
			lumaRow(luma, pixels, cb, cr, &lumaMix{{0.1, 0.002}, {0.2, 0.006}, {0.03, 0.001}})
			markSaturated(clipped, pixels, n%8)
			blocks := testenv.Against(fences[3], n%2 == 0, make([]dct.Block, len(samples)/64))
			forward(blocks, testenv.Against(fences[4], n%2 == 0, samples), len(samples)/8)
			out.luma, out.blocks, out.clipped = slices.Clone(luma), slices.Clone(blocks), slices.Clone(clipped)
		}
		run(0)
		testenv.Portable(func() { run(1) })
		require.Equal(t, results[1], results[0])
	}
}

func TestSharpeningAndWeighingKernelsMatchTheirTwins(t *testing.T) {
	r := testpic.Random(4)
	var fences [3]testenv.Fence
	for i := range fences {
		fences[i] = testenv.NewFence(t, 8192)
	}
	for n := 1; n <= batchBlocks; n++ {
		above, row, below := testpic.Bytes(r, n), testpic.Bytes(r, n), testpic.Bytes(r, n)
		blocks := make([]dct.Block, n)
		summaries := make([]float32, 3*summaryKinds*(n+2))
		for i := range summaries {
			summaries[i] = 100 * r.Float32()
		}
		var input batch
		for i := range n {
			blocks[i] = testpic.Block(r, 1<<r.IntN(11))
			for k := range features {
				input.features[k][i] = 4*r.Float32() - 2
			}
			input.chroma[0][i], input.chroma[1][i] = 255*r.Float32()-128, 255*r.Float32()-128
		}
		var results [2]struct {
			samples  []byte
			squares  []int32
			batch    batch
			features []float32
		}
		run := func(i int) {
			out := &results[i]
			samples := testenv.Against(fences[0], n%2 == 0, make([]byte, n))
			sharpen(samples, above, testenv.Against(fences[1], n%2 == 0, row), below, int32(n), int32(64-n))
			out.samples, out.squares, out.batch = slices.Clone(samples), make([]int32, n), input
			sumSquares(out.squares, testenv.Against(fences[2], n%2 == 0, blocks))
			rows := slices.Collect(slices.Chunk(testenv.Against(fences[2], n%2 == 0, summaries), len(summaries)/3))
			out.features = make([]float32, featureResponse*n)
			compare(out.features, rows[0], rows[1], rows[2], 11)
			newWeigher(n%3, &Perceptual.Masking[min(n%3, 1)], 0.3).weigh(&out.batch, n)
		}
		run(0)
		testenv.Portable(func() { run(1) })
		require.Equal(t, results[1], results[0])
	}
}

func TestTrellisKernelMatchesItsTwin(t *testing.T) {
	r := testpic.Random(5)
	for round := range 200 {
		n := 1 + round%70
		c := &channel{Component: frame.Component{H: 1, V: 1, Cols: n, Rows: 1, Table: quant.Luma(1 + r.IntN(100))}, width: n, height: 1}
		for range n {
			var b dct.Block
			amplitude := 1 << r.IntN(15)
			for range r.IntN(200) {
				b[r.IntN(64)] = int16(r.IntN(amplitude+1) - amplitude/2)
			}
			c.exact = append(c.exact, b)
			if round%3 > 0 {
				c.weights = append(c.weights, 1, exp2(8*r.Float32()-6), exp2(8*r.Float32()-6))
			}
		}
		rule := Perceptual.rule(round%3, 1, 1, 0)
		rule.adopt(&c.Table)
		run := func() []dct.Block {
			c.Blocks = make([]dct.Block, n)
			newTrellis(c, rule, round%2 == 0).row(0, c.storedRow(0, nil), nil)
			return c.Blocks
		}
		got := run()
		testenv.Portable(func() { require.Equal(t, run(), got, "round %d", round) })
	}
}
