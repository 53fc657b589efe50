package jpeg_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/jpeg/transform"
	"github.com/jpegkit/jpegkit/quant"
)

func savedWith(t *testing.T, o *jpeg.Options) (*jpeg.Coefficients, *jpeg.Quantization) {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, sample.Picture(), o))
	q, err := jpeg.DecodeQuantization(bytes.NewReader(file.Bytes()), nil)
	require.NoError(t, err)
	c, _, err := jpeg.DecodeCoefficients(&file, nil)
	require.NoError(t, err)
	return c, q
}

func TestSourceGivesTablesAndSampling(t *testing.T) {
	for _, o := range []jpeg.Options{
		{Quality: 93, Subsampling: jpeg.Subsample422},
		{Gray: true},
		{Tune: jpeg.TunePerceptual}, // three tables
		{Precision: 12, Subsampling: jpeg.Subsample444},
	} {
		original, q := savedWith(t, &o)
		turned, err := transform.Apply(original, transform.Edit{Transpose: true})
		require.NoError(t, err)
		for source, want := range map[*jpeg.Quantization]*jpeg.Coefficients{q: original, q.Transposed(): turned} {
			got, _ := savedWith(t, &jpeg.Options{Source: source, Gray: o.Gray, Precision: o.Precision})
			for i, w := range want.Components {
				g := got.Components[i]
				assert.Equal(t, w.Table, g.Table)
				assert.Equal(t, [2]int{w.H, w.V}, [2]int{g.H, g.V})
			}
		}
	}
}

func TestSourceIsTheCeilingOfABudget(t *testing.T) {
	for _, quality := range []int{5, 30, 75, 98, 100} {
		_, q := savedWith(t, &jpeg.Options{Quality: quality})
		assert.Equal(t, quality, q.Quality())
		c, _ := savedWith(t, &jpeg.Options{Source: q, MaxBytes: 1 << 30})
		assert.Equal(t, quant.Luma(quality), c.Components[0].Table)
	}
}

func TestSourceThatCannotBeKept(t *testing.T) {
	_, q := savedWith(t, &jpeg.Options{Subsampling: jpeg.Subsample411})
	s, exact := q.Transposed().Subsampling()
	assert.Equal(t, jpeg.Subsample440, s)
	assert.False(t, exact)
	for _, o := range []jpeg.Options{{Source: q, Quality: 80}, {Source: q, Lossless: true}, {Source: new(jpeg.Quantization)}} {
		assert.ErrorIs(t, jpeg.Encode(new(bytes.Buffer), sample.Picture(), &o), jpeg.ErrOptions)
	}
}
