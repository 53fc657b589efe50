package icc_test

import (
	"bytes"
	"image"
	"image/draw"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/dev/testenv"
	"github.com/jpegkit/jpegkit/jpeg"
)

func TestCorpusPicturesMatchLittleCMS(t *testing.T) {
	for _, path := range testenv.Corpus(t, "colour/*.jpg") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data := testenv.ReadFile(t, path)
			_, metadata, err := jpeg.DecodeCoefficients(bytes.NewReader(data), nil)
			require.NoError(t, err)
			m, err := jpeg.Decode(bytes.NewReader(data))
			require.NoError(t, err)
			rgba := image.NewRGBA(m.Bounds())
			draw.Draw(rgba, rgba.Rect, m, image.Point{}, draw.Src)
			space, pix := icc.RGB, rgba.Pix
			if ink, ok := m.(*image.CMYK); ok {
				space, pix = icc.CMYK, ink.Pix
			}
			var row []byte
			for i := 0; i < len(pix); i += 4 * (len(pix)/4/5000 | 1) {
				row = append(row, pix[i:i+4]...)
			}
			icc.CheckAgainstLittleCMS(t, metadata.ICC, space, row)
		})
	}
}
