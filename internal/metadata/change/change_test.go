package change

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
)

func TestMapRectUndoesSource(t *testing.T) {
	size, crop, part := image.Pt(64, 32), image.Rect(8, 4, 24, 20), image.Rect(12, 8, 20, 12)
	for orientation := 1; orientation <= 8; orientation++ {
		c := Change{Before: size, Turn: orient.TurnFor(orientation), Crop: crop}
		s := c.Turn.Source(part, size)
		got, inside := c.MapRect(Rect{Point{float64(s.Min.X) / 64, float64(s.Min.Y) / 32}, Point{float64(s.Max.X) / 64, float64(s.Max.Y) / 32}})
		require.Equal(t, Rect{Point{0.25, 0.25}, Point{0.75, 0.5}}, got)
		require.True(t, inside)
		_, inside = c.MapPoint(Point{})
		require.False(t, inside)
	}
	require.False(t, Change{Before: size, Crop: image.Rectangle{Max: size}, After: size}.Reshaped())
}
