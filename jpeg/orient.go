package jpeg

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/exif"
)

// turned returns the canvas's picture after a turn, in into if that fits.
func (c *canvas) turned(turn exif.Turn, into image.Image) image.Image {
	out := *c
	if turn.Transpose {
		out.width, out.height = c.height, c.width
	}
	out.allocate(into)
	src, dst := c.planes[0], out.planes[0]

	// Output pixel (x, y) is at start + x*across + y*down in the source.
	size := src.Width / c.width
	start, across, down := 0, size, src.Stride
	if turn.Transpose {
		across, down = down, across
	}
	if turn.FlipX {
		start, across = start+(out.width-1)*across, -across
	}
	if turn.FlipY {
		start, down = start+(out.height-1)*down, -down
	}
	// Narrow bands keep the source's columns in cache.
	const band = 64
	for left := 0; left < out.width; left += band {
		for y := range out.height {
			row, from := dst.Row(y)[left*size:min(left+band, out.width)*size], start+left*across+y*down
			for x := 0; x < len(row); x, from = x+size, from+across {
				if size == 4 {
					*(*[4]byte)(row[x:]) = [4]byte(src.Pix[from:])
				} else {
					row[x] = src.Pix[from]
				}
			}
		}
	}
	return out.image
}
