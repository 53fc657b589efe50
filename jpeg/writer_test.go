package jpeg_test

import (
	"bytes"
	"image"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/dev/testpic"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestStripsGiveTheBytesOfEncode(t *testing.T) {
	r, random := image.Rect(0, 0, 70, 123), testpic.Random(1)
	pictures := append(everyType(r), randomYCbCr(r, image.YCbCrSubsampleRatio420), randomYCbCr(r, image.YCbCrSubsampleRatio422))
	for i, o := range optionGrid() {
		for _, m := range []image.Image{pictures[i%len(pictures)], pictures[len(pictures)-1-i%2]} {
			var file bytes.Buffer
			w, err := jpeg.NewWriter(&file, r.Dx(), r.Dy(), &o)
			require.NoError(t, err)
			for y := 0; y < r.Dy(); {
				rows := 1 + random.IntN(1<<random.IntN(7))
				require.NoError(t, w.WriteStrip(m.(subImager).SubImage(image.Rect(0, y, r.Dx(), y+rows))))
				y += rows
			}
			require.NoError(t, w.Close())
			require.NoError(t, w.Close())
			require.Error(t, w.WriteStrip(m))
			sameBytes(t, encode(t, m, &o), file.Bytes(), o)
		}
	}
}

func TestWriterPassesDataOnBeforeItCloses(t *testing.T) {
	var file bytes.Buffer
	w, err := jpeg.NewWriter(&file, 512, 60000, nil)
	require.NoError(t, err)
	require.NoError(t, w.WriteStrip(testpic.Noise(512, 512)))
	require.Greater(t, file.Len(), 100_000)
	require.ErrorContains(t, w.Close(), "only 512 of its 60000 rows")
}

func TestWriterRefusesWrongStrips(t *testing.T) {
	for cause, strip := range map[string]image.Image{
		"9 wide":         testpic.Scene(9, 1),
		"have 9 rows":    testpic.Scene(8, 8),
		"another family": image.NewGray(image.Rect(0, 0, 8, 1)),
	} {
		w, err := jpeg.NewWriter(io.Discard, 8, 8, nil)
		require.NoError(t, err)
		require.NoError(t, w.WriteStrip(testpic.Scene(8, 1)))
		require.ErrorContains(t, w.WriteStrip(strip), cause)
		require.ErrorContains(t, w.Close(), cause)
	}
	_, err := jpeg.NewWriter(io.Discard, 0, 8, nil)
	require.ErrorIs(t, err, jpeg.ErrImage)
}
