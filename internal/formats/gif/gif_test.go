package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSmallFirstFrameKeepsItsPlace(t *testing.T) {
	red := color.RGBA{0xff, 0, 0, 0xff}
	frame := image.NewPaletted(image.Rect(2, 1, 4, 2), color.Palette{red})
	var b bytes.Buffer
	require.NoError(t, gif.EncodeAll(&b, &gif.GIF{
		Image: []*image.Paletted{frame}, Delay: []int{0}, Config: image.Config{Width: 5, Height: 4},
	}))
	want := image.NewRGBA(image.Rect(0, 0, 5, 4))
	want.Set(2, 1, red)
	want.Set(3, 1, red)
	requireSame(t, want, mustDecode(t, b.Bytes()).Image, 0)
}
