package wavefront_test

import (
	"bytes"
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/codec/wavefront"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

// bothWays renders a file side by side, and then by the same Reader one scan after another.
func bothWays(t *testing.T, file []byte, workers int) (sideBySide, collected image.Image, err error) {
	r := reader.Open(&reader.Input{Source: bytes.NewReader(file), Context: t.Context()}, reader.Options{})
	defer r.Close()
	require.NoError(t, r.ReadToScan())
	require.NoError(t, r.SettleSize())
	w, err := wavefront.Plan(r)
	require.NoError(t, err)
	require.NotNil(t, w)
	defer w.Close()
	sideBySide, gaveUp := render.Render(t.Context(), &w.Frame, w, &render.Options{Scale: 1, Workers: workers, Accelerator: w})

	require.NoError(t, r.BeginFirstScan())
	require.Equal(t, gaveUp == nil, r.Collect(reader.UntilClose) == nil)
	collected, err = render.Render(t.Context(), &r.Frame, render.Whole(&r.Frame), &render.Options{Scale: 1, Workers: 1})
	require.NoError(t, err)
	return sideBySide, collected, gaveUp
}

func TestAWavefrontGivesTheCollectedPictureOrGivesUp(t *testing.T) {
	var b bytes.Buffer
	require.NoError(t, jpeg.Encode(&b, testpic.Scene(700, 520), &jpeg.Options{Progressive: true}))
	file := b.Bytes()
	lacksData := append(bytes.Clone(file[:len(file)-300]), 0xFF, 0xD9)
	for workers := 1; workers <= 3; workers++ {
		got, want, err := bothWays(t, file, workers)
		require.NoError(t, err)
		require.Equal(t, want, got)
		_, _, err = bothWays(t, lacksData, workers)
		require.ErrorIs(t, err, wavefront.ErrIrregular)
	}
}
