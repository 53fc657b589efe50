package photo

import (
	"context"
	"image"

	"github.com/jpegkit/jpegkit/internal/pipeline"
)

// A View says what to show of the upright picture. Its fields apply in order. The zero value is all of it, at its own size.
type View struct {
	// Rotate turns clockwise, by a multiple of 90 degrees.
	Rotate int
	// FlipHorizontal swaps left and right; FlipVertical, top and bottom.
	FlipHorizontal, FlipVertical bool
	// Crop is the part of the turned picture to keep, which must lie inside it. The zero value is all.
	Crop image.Rectangle
	// Width and Height are the box. A side of 0 is free, and then every Mode is Fit. Sizes round as in [resize.Fit].
	Width, Height int
	Mode          Mode
	// Enlarge lets a small picture grow, so that Cover gives exactly the box, whatever the picture's size.
	Enlarge bool
	// Focus is what Cover keeps nearest to its middle.
	Focus Focus
}

// A Mode says how a picture meets its box. None stretches it.
type Mode int

// The modes.
const (
	Fit   Mode = iota // all of the picture lies inside the box
	Cover             // it fills the box, and what overhangs is cut off; without Enlarge, a small one is only cropped
	Pad               // as Fit, and then filled out to the box with transparent pixels, evenly on both sides
)

// A Focus is a point of the cropped picture, from -1 (left, top) to 1 (right, bottom). The zero value is the centre.
type Focus struct{ X, Y float64 }

func (v View) resolve() pipeline.View {
	return pipeline.View{
		Rotate: v.Rotate, FlipHorizontal: v.FlipHorizontal, FlipVertical: v.FlipVertical, Crop: v.Crop,
		Width: v.Width, Height: v.Height, Mode: pipeline.Mode(v.Mode), Enlarge: v.Enlarge, Focus: pipeline.Focus(v.Focus),
	}
}

// Image returns a view of the picture: upright, in sRGB, with its alpha, and with its bounds
// at the origin. The caller may change it. A profile that cannot be applied leaves the samples as they are.
// A damaged JPEG gives what is there, together with [jpeg.ErrDataLost].
func (p *Photo) Image(ctx context.Context, v View) (image.Image, error) {
	return p.inner().Image(ctx, v.resolve())
}
