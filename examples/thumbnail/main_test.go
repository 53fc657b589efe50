package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPhotoIsShrunkButNeverEnlarged(t *testing.T) {
	t.Chdir(t.TempDir())
	for width, want := range map[int]int{100: 100, 700: 400, 3000: 400} {
		var photo bytes.Buffer
		require.NoError(t, jpeg.Encode(&photo, image.NewRGBA(image.Rect(0, 0, width, 64)), nil))
		require.NoError(t, os.WriteFile("photo.jpg", photo.Bytes(), 0o600))
		require.NoError(t, shrink("photo.jpg", "small.jpg"))
		small, err := os.ReadFile("small.jpg")
		require.NoError(t, err)
		m, err := jpeg.Decode(bytes.NewReader(small))
		require.NoError(t, err)
		require.Equal(t, want, m.Bounds().Dx())
	}
}
