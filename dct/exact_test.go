package dct

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func largestDifference(a, b []float64) (d float64) {
	for i := range a {
		d = max(d, math.Abs(a[i]-b[i]))
	}
	return d
}

func TestMethodsAgreeAndInvert(t *testing.T) {
	testenv.Slow(t)
	r := testpic.Random(5)
	for _, n := range []int{1, 2, 3, 4, 7, 8, 12, 16, 32, 100, 512} {
		samples := make([]float64, n*n)
		for i := range samples {
			samples[i] = 255 * r.Float64()
		}
		var want []float64
		if n == 8 {
			definition := exactly((*[64]float64)(samples), false)
			want = definition[:]
		}
		for _, method := range []Method{ByDoubleSum, ByMatrix, ByFFT} {
			transform, err := NewTransform(n, method)
			require.Equal(t, method == ByFFT && n&(n-1) != 0 || method == ByDoubleSum && n > 128, err != nil)
			if err != nil {
				continue
			}
			got := slices.Clone(samples)
			if transform.Forward(got, got); want == nil {
				want = slices.Clone(got)
			}
			require.Less(t, largestDifference(want, got), 1e-9, "%v at %d", method, n)
			transform.Inverse(got, got)
			require.Less(t, largestDifference(samples, got), 1e-9, "%v at %d", method, n)
		}
	}
	for _, n := range []int{0, 513} {
		_, err := NewTransform(n, ByMatrix)
		require.Error(t, err)
	}
}

func TestMisuseOfATransformIsNamed(t *testing.T) {
	block := make([]float64, 4)
	transform, err := NewTransform(2, ByMatrix)
	require.NoError(t, err)
	require.PanicsWithValue(t, "dct: a block of size 2 has 4 values, but dst has 3 and src has 4", func() { transform.Forward(block[:3], block) })
	require.PanicsWithValue(t, "dct: a Transform must come from NewTransform", func() { new(Transform).Inverse(block, block) })
}
