package study_test

import (
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/study"
)

// stripes has two flat blocks, at 10 and 20, and two with one horizontal cosine.
func stripes(t *testing.T) *study.Picture {
	p, err := study.NewPicture(testpic.Paint(35, 9, func(x, _ int) color.RGBA {
		v := uint8(10 + 10*(x/8))
		if x >= 16 {
			v = uint8(30 + 5*[]int{1, -1, -1, 1}[x%4]) // frequency 4, whose coefficient is 8 * 5
		}
		return color.RGBA{v, v, v, 255}
	}))
	require.NoError(t, err)
	return p
}

func TestAStreamCountedOut(t *testing.T) {
	components, err := stripes(t).Components([]int{1})
	require.NoError(t, err)
	y, step := components[0], components[0].Steps[0]
	// DC is 80 160 240 240, with the mean 180. The differences -100 80 80 0 have categories 7 7 7 0.
	require.InDeltaSlice(t, []float64{1.5, 1.5}, []float64{y.DCEntropy, y.DCDifferenceEntropy}, 1e-12)
	// 40 / (1 + 4) is 8, of category 4, twice; and there are four EOBs.
	parts := []float64{8 - 3*math.Log2(3), 21, 6*math.Log2(3) - 4, 8}
	total := parts[0] + parts[1] + parts[2] + parts[3]
	require.InDelta(t, 8*256/total, float64(step.Ratio), 1e-9)
	for i, share := range []float64{step.Shares.DCCategory, step.Shares.DCMagnitude, step.Shares.ACSymbol, step.Shares.ACMagnitude} {
		require.InDelta(t, 100*parts[i]/total, share, 1e-9)
	}
	require.True(t, math.IsInf(float64(step.PSNR), 1) && math.IsInf(float64(components[1].Steps[0].Ratio), 1))
}

func TestAnEstimateAndMasksCountedOut(t *testing.T) {
	p := stripes(t)
	e, err := p.Estimate(study.Matrices{Block: 8, R: 1})
	require.NoError(t, err)
	require.InDelta(t, 24*256/(4*1.5+4*1), float64(e.Ratio), 1e-9)
	e.Luma[4] = 0
	e, err = p.Estimate(e.Matrices)
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{24 * 256 / 6, 10 * math.Log10(255*255/12.5)}, []float64{float64(e.Ratio), float64(e.PSNR)}, 1e-9)

	masked, err := p.Mask(study.Mask{Block: 8, Threshold: 40}, study.Mask{Block: 8, Threshold: 41}, study.Mask{Block: 8, Zone: 4}, study.Mask{Block: 8, Zone: 5})
	require.NoError(t, err)
	for i, want := range [][]float64{{0, 256.0 / 6}, {2.5, 64}, {2.5, 64}, {0, 256.0 / 6}} {
		require.Equal(t, want, []float64{masked[i].Mean, float64(masked[i].Ratio)})
	}
}

// The expected figures come from an independent model in NumPy, and lie beside the corpus.
func TestKodakAgreesWithTheTextbookModel(t *testing.T) {
	type named struct {
		Name string
		study.Result
	}
	var expected struct{ Images []named }
	require.NoError(t, json.Unmarshal(testenv.ReadFile(t, testenv.Corpus(t, "../textbook/expected.json")[0]), &expected))
	require.Len(t, expected.Images, 2)
	for _, want := range expected.Images {
		got, err := study.Run(testpic.ReadPNG(t, testenv.Corpus(t, "kodak/"+want.Name)[0]), nil)
		require.NoError(t, err)
		for i, w := range want.Components {
			g := got.Components[i]
			require.InDeltaSlice(t, []float64{float64(w.RoundTripPSNR), w.DCEntropy, w.DCDifferenceEntropy},
				[]float64{float64(g.RoundTripPSNR), g.DCEntropy, g.DCDifferenceEntropy}, 0.05)
			for _, step := range w.Steps {
				shares := func(s study.Shares) []float64 {
					return []float64{s.DCCategory, s.DCMagnitude, s.ACSymbol, s.ACMagnitude}
				}
				require.InDelta(t, float64(step.PSNR), float64(g.Steps[step.R].PSNR), 0.05)
				require.InEpsilon(t, float64(step.Ratio), float64(g.Steps[step.R].Ratio), 0.01)
				require.InDeltaSlice(t, shares(step.Shares), shares(g.Steps[step.R].Shares), 0.25)
			}
		}
		for i, w := range want.Estimates {
			require.InEpsilon(t, float64(w.Ratio), float64(got.Estimates[i].Ratio), 0.01)
		}
		for i, w := range want.Masks {
			g := got.Masks[i]
			require.Equal(t, w.Mask, g.Mask)
			require.InDeltaSlice(t, []float64{w.Mean, w.RMS}, []float64{g.Mean, g.RMS}, 0.05)
			require.InDelta(t, w.Max, g.Max, 1)
			require.InEpsilon(t, float64(w.Ratio), float64(g.Ratio), 0.01)
			require.Greater(t, g.Edges.RMS, g.RMS*0.9)
		}
	}
}

func TestRunOnSmallAndFlatPictures(t *testing.T) {
	for _, m := range []image.Image{image.NewGray(image.Rect(3, 3, 11, 14)), testpic.Scene(75, 66)} {
		r, err := study.Run(m, nil)
		require.NoError(t, err)
		require.Len(t, r.Skipped, 5-len(r.Estimates)-len(r.Masks))
		_, err = json.Marshal(r)
		require.NoError(t, err)
		c := r.Coding
		require.True(t, c.DecodedBack && c.KraftSum < 1 && c.Entropy <= c.Huffman && c.Huffman <= c.Entropy+1)
		require.GreaterOrEqual(t, r.Studio.MinY, 16)
		require.Greater(t, min(r.Studio.StudioPSNR, r.Studio.StretchedPSNR), r.Studio.MisreadPSNR+15)
		require.GreaterOrEqual(t, r.Compaction.CoefficientEnergy[2], 50*r.Compaction.SampleEnergy[0])
	}
	_, err := study.Run(testpic.Scene(7, 50), nil)
	require.ErrorIs(t, err, study.ErrTooSmall)
	_, err = study.Run(testpic.Scene(50, 50), &study.Options{Masks: []study.Mask{{Block: 64}}})
	require.ErrorIs(t, err, study.ErrTooSmall)
}

func TestBadParameters(t *testing.T) {
	for _, o := range []study.Options{
		{R: []int{-1}}, {ACShareR: []int{5000}}, {CurveBlock: 3}, {CurveBlock: 513}, {Zones: []int{9}}, {Thresholds: []float64{math.NaN()}},
		{Matrices: []study.Matrices{{Block: 9}}}, {Matrices: []study.Matrices{{Block: 8, Delta: -1}}},
		{Matrices: []study.Matrices{{Block: 8, Luma: []int{1}}}}, {Matrices: []study.Matrices{{Block: 8, Chroma: slices.Repeat([]int{201}, 64)}}},
	} {
		_, err := study.Run(testpic.Scene(16, 16), &o)
		require.ErrorIs(t, err, study.ErrParameter, "%+v", o)
	}
}

func TestSweepAndTimings(t *testing.T) {
	m, err := study.Sweep(testpic.Scene(64, 48), []jpeg.Options{{Quality: 30}, {Quality: 90}, {Quality: 90, Arithmetic: true}}, nil)
	require.NoError(t, err)
	require.True(t, m[0].Bytes < m[1].Bytes && m[0].PSNR < m[1].PSNR && m[2].Bytes < m[1].Bytes && m[2].SSIMULACRA2 == m[1].SSIMULACRA2)
	require.InDeltaSlice(t, []float64{64 * 48 * 3, 24}, []float64{m[0].Ratio * float64(m[0].Bytes), m[0].Ratio * m[0].BitsPerPixel}, 1e-6)

	timings, err := study.TimeMethods([]int{8, 12, 256})
	require.NoError(t, err)
	var tried []string
	for _, timing := range timings {
		tried = append(tried, fmt.Sprint(timing.Block, " ", timing.Method))
	}
	require.Equal(t, []string{"8 double sum", "8 matrix", "8 FFT", "12 double sum", "12 matrix", "256 matrix", "256 FFT"}, tried)
}

func BenchmarkDefaultStudy(b *testing.B) {
	m := testpic.ReadPNG(b, testenv.Corpus(b, "kodak/kodim04.png")[0])
	for b.Loop() {
		_, err := study.Run(m, nil)
		require.NoError(b, err)
		_, err = study.TimeMethods(nil)
		require.NoError(b, err)
	}
}

func ExamplePicture_Mask() {
	ramp := image.NewGray(image.Rect(0, 0, 16, 16))
	for i := range ramp.Pix {
		ramp.Pix[i] = uint8(i % 16 * 16)
	}
	p, _ := study.NewPicture(ramp)
	masked, _ := p.Mask(study.Mask{Block: 16, Zone: 4})
	fmt.Printf("ratio %.0f, largest error %.0f\n", masked[0].Ratio, masked[0].Max)
	// Output: ratio 85, largest error 6
}

func ExampleCode() {
	c, _ := study.Code([]byte("abracadabra"))
	fmt.Printf("entropy %.2f, Huffman %.2f bits a byte\n", c.Entropy, c.Huffman)
	// Output: entropy 2.04, Huffman 2.18 bits a byte
}
