package imagefile

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// A Canvas is memory that one picture of a batch after another is decoded into.
// Fresh memory would cost each a page fault for every thousand pixels. A picture
// is valid until the next is read.
type Canvas struct{ memory []byte }

// take returns memory for a picture, with whatever it held.
func (c *Canvas) take(size image.Point, bytesPerPixel int) []byte {
	pixels := size.X * size.Y
	n := pixels * bytesPerPixel
	if n > len(c.memory) {
		// The next photo may need RGBA, and be less oblong. What is never touched costs nothing.
		c.memory = pages.Make[byte](4 * (pixels + pixels/2))
	}
	return c.memory[:n:n]
}

func (c *Canvas) rgba(size image.Point) *image.RGBA {
	return &image.RGBA{Pix: c.take(size, 4), Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
}

func (c *Canvas) ycbcr(size image.Point) *image.YCbCr {
	n := size.X * size.Y
	planes := c.take(size, 3)
	return &image.YCbCr{
		Y: planes[:n:n], Cb: planes[n : 2*n : 2*n], Cr: planes[2*n:], YStride: size.X, CStride: size.X,
		SubsampleRatio: image.YCbCrSubsampleRatio444, Rect: image.Rectangle{Max: size},
	}
}
