package target_test

import (
	"bytes"
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/internal/sample"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/metrics"
	"github.com/jpegkit/jpegkit/target"
)

var picture = sample.Picture().SubImage(image.Rect(130, 10, 300, 150))

func TestTheScoreIsReachedAndNotByMuch(t *testing.T) {
	testenv.Slow(t)
	for _, o := range []*jpeg.Options{nil, {Tune: jpeg.TunePerceptual, Progressive: true}} {
		previous := 0
		for _, want := range []float64{40, 80, 91} {
			var file bytes.Buffer
			result, err := target.Encode(&file, picture, want, o)
			require.NoError(t, err)
			require.Equal(t, result.Bytes, file.Len())
			require.Greater(t, file.Len(), previous)
			previous = file.Len()
			decoded, err := jpeg.DecodeWith(&file, &jpeg.DecodeOptions{RGBA: true})
			require.NoError(t, err)
			score, err := metrics.SSIMULACRA2(picture, decoded)
			require.NoError(t, err)
			require.Equal(t, result.Score, score)
			require.InDelta(t, want+0.5, score, 0.5)
		}
	}
	_, err := target.Encode(new(bytes.Buffer), picture, 85, &jpeg.Options{Gray: true})
	require.NoError(t, err, "gray is scored against gray")
}

func TestErrorsWriteNothing(t *testing.T) {
	var file bytes.Buffer
	for _, c := range []struct {
		picture image.Image
		score   float64
		options *jpeg.Options
		cause   error
	}{
		{picture, 100, nil, target.ErrUnreachable},
		{picture, math.NaN(), nil, jpeg.ErrOptions},
		{picture, 80, &jpeg.Options{Quality: 80}, jpeg.ErrOptions},
		{image.NewGray(image.Rect(0, 0, 5, 5)), 80, nil, metrics.ErrSize},
		{nil, 80, nil, jpeg.ErrImage},
	} {
		_, err := target.Encode(&file, c.picture, c.score, c.options)
		require.ErrorIs(t, err, c.cause)
		require.Zero(t, file.Len())
	}
}
