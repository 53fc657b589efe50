package lab

import (
	"bytes"
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/study"
)

// cosines is the basis function of T.81 A.3.3, for any size.
func cosines(n, coefficient, sample int) float64 {
	wave := func(u, x int) float64 {
		return math.Sqrt(float64(min(u+1, 2))/float64(n)) * math.Cos(float64((2*x+1)*u)*math.Pi/float64(2*n))
	}
	return wave(coefficient%n, sample%n) * wave(coefficient/n, sample/n)
}

func TestPartialSumsAndPatternsFollowTheDefinition(t *testing.T) {
	l := newLab(t, pngOf(t, testpic.Noise(24, 24)))
	for _, s := range []settings{
		{Quality: 40, Subsampling: "420", Coder: "standard", X: 9},
		{Textbook: &study.Matrices{Block: 8, R: 5}, Component: 1},
		{Textbook: &study.Matrices{Block: 12, R: 5}, Y: 13},
	} {
		got, _ := figuresOf[trip](t, post(t, l, "trip", s))
		require.Len(t, got.Partial, got.Size*got.Size+1)
		for sample := range got.Samples {
			sum := float64(got.LevelShift)
			require.EqualValues(t, sum, got.Partial[0][sample])
			for place, i := range got.Order {
				weight := cosines(got.Size, int(i), sample)
				sum += weight * float64(int(got.Zigzag[place])*got.Steps[i])
				require.InDelta(t, min(max(sum, 0), 255), got.Partial[place+1][sample], 1)
				// The corner sample is never zero, and so gives the pattern's scale.
				corner := cosines(got.Size, int(i), 0)
				cross := corner*(float64(got.Patterns[i][sample])-128) - weight*(float64(got.Patterns[i][0])-128)
				require.InDelta(t, 0, cross, (corner+math.Abs(weight))/2+1e-9)
				require.Greater(t, got.Patterns[i][0], byte(128))
			}
			require.InDelta(t, got.Restored[sample]-got.Samples[sample], got.Error[sample], 1e-9)
		}
	}
}

func TestTheRestoredBlockIsTheDecoders(t *testing.T) {
	l := newLab(t, pngOf(t, testpic.Noise(24, 24)))
	for _, tune := range []string{"", "psnr", "perceptual"} {
		s := settings{Quality: 40, Subsampling: "420", Coder: "standard", Tune: tune, X: 8, Y: 16}
		m, err := jpeg.Decode(bytes.NewReader(post(t, l, "file", s).Body.Bytes()))
		require.NoError(t, err)
		got, _ := figuresOf[trip](t, post(t, l, "trip", s))
		require.Len(t, got.Restored, 64)
		for i, v := range got.Restored {
			require.EqualValues(t, m.(*image.YCbCr).YCbCrAt(8+i%8, 16+i/8).Y, v)
		}
	}
}

func TestSymbolsKnowTheirPlaces(t *testing.T) {
	block := trip{Zigzag: make([]int16, 64)}
	block.Zigzag[1], block.Zigzag[20] = 3, -1
	require.NoError(t, block.spell(runLengths(block.Zigzag, 0, 0), huffman.Standard()))
	var places [][2]int
	for _, s := range block.Symbols {
		places = append(places, [2]int{s.Start, s.End})
	}
	assert.Equal(t, [][2]int{{0, 1}, {1, 2}, {2, 18}, {18, 21}, {21, 64}}, places, "DC, a value, ZRL, a run and a value, EOB")
}

// A tuned file has its own levels, and optimal codes whichever coder is asked for.
func TestTunedTripsAreTrueToTheFile(t *testing.T) {
	l := newLab(t, pngOf(t, testpic.Scene(16, 16)))
	for _, tune := range []string{"psnr", "perceptual"} {
		s := settings{Quality: 60, Subsampling: "420", Coder: "standard", Tune: tune}
		want, err := metrics.CountBits(post(t, l, "file", s).Body.Bytes(), nil)
		require.NoError(t, err)
		bits, changed := 0, false
		for i := range 4 {
			s.X, s.Y = i%2*8, i/2*8
			got, _ := figuresOf[trip](t, post(t, l, "trip", s))
			for j, v := range got.DCT {
				require.Equal(t, int16(math.Round(v/float64(got.Steps[j]))), got.Rounded[j])
				changed = changed || got.Rounded[j] != got.Quantized[j]
			}
			for _, symbol := range got.Symbols {
				bits += len(symbol.Code) + len(symbol.Bits)
			}
		}
		y := want.Components[0]
		assert.EqualValues(t, y.DCCategory+y.DCMagnitude+y.ACSymbol+y.ACMagnitude, bits, tune)
		assert.True(t, changed, tune)
	}
}
