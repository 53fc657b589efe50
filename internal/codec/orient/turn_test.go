package orient

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/dev/testpic"
)

func TestPixelsComeFromWhereSourceSays(t *testing.T) {
	size := image.Pt(71, 134)
	for orientation := range 9 {
		for _, bytes := range []int{1, 2, 4, 8} {
			turn, src := TurnFor(orientation), colorspace.NewPlane(bytes*size.X, size.Y)
			copy(src.Pix, testpic.Bytes(testpic.Random(1), len(src.Pix)))
			turned := turn.Size(size)
			got, want := colorspace.NewPlane(bytes*turned.X, turned.Y), colorspace.NewPlane(bytes*turned.X, turned.Y)
			for y := range turned.Y {
				for x := range turned.X {
					from := turn.Source(image.Rect(x, y, x+1, y+1), size).Min
					copy(want.Row(y)[bytes*x:][:bytes], src.Row(from.Y)[bytes*from.X:])
				}
			}
			turn.Pixels(got, src, bytes)
			require.Equal(t, want, got, "orientation %d, %d bytes", orientation, bytes)
		}
	}
}
