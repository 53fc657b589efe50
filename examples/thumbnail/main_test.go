package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestThumbnailIsShrunkAsFarAsItMayBe(t *testing.T) {
	for width, want := range map[int]int{100: 100, 700: 175, 3000: 375} {
		var photo bytes.Buffer
		require.NoError(t, jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, width, 64)), nil))
		small, err := thumbnail(photo.Bytes())
		require.NoError(t, err)
		m, err := jpeg.Decode(bytes.NewReader(small))
		require.NoError(t, err)
		require.Equal(t, want, m.Bounds().Dx())
	}
}
