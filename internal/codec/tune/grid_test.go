package tune

import (
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestChromaGrid(t *testing.T) {
	gridOf := func(m image.Image) image.Point {
		src, err := raster.New(m, color.RGBA{})
		require.NoError(t, err)
		return chromaGrid(t.Context(), &src)
	}
	r := testpic.Random(6)
	for ratio, want := range raster.Ratios[:image.YCbCrSubsampleRatio411] {
		m := image.NewYCbCr(image.Rect(0, 0, 61, 45), image.YCbCrSubsampleRatio(ratio))
		for _, plane := range [][]byte{m.Y, m.Cb, m.Cr} {
			for i := range plane {
				plane[i] = byte(110 + r.IntN(36))
			}
		}
		assert.Equal(t, want, gridOf(m))
		assert.Equal(t, want, gridOf(testpic.RGBA(m)), "as RGBA")
		assert.Equal(t, image.Pt(1, 1), gridOf(m.SubImage(image.Rect(1, 1, 61, 45))), "off the grid")
	}
	scene := testpic.Scene(64, 64)
	for name, at := range map[string]func(x, y int) color.RGBA{
		"scene":    scene.RGBAAt,
		"enlarged": func(x, y int) color.RGBA { return scene.RGBAAt(x/2, y/2) },
		"panels": func(x, y int) color.RGBA {
			level := uint8(50 + r.IntN(100))
			return color.RGBA{level + uint8(x/64*80), level, level + uint8(y/64*80), 255}
		},
	} {
		assert.Equal(t, image.Pt(1, 1), gridOf(testpic.Paint(128, 128, at)), name)
	}
}
