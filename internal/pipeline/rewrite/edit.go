package rewrite

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/jpeg"
)

// ErrImperfect means that an edit cannot be done exactly on a picture's blocks.
var ErrImperfect = errors.New("transform: not possible without loss")

// An Edit says what to do to a picture's blocks. Package transform documents the fields.
type Edit struct {
	Gray bool
	Turn orient.Turn
	Crop image.Rectangle
	Trim bool
}

// Turn returns the turned picture. It fails unless that loses nothing.
func Turn(ctx context.Context, c *jpeg.Coefficients, t orient.Turn) (*jpeg.Coefficients, error) {
	turned, _, err := Apply(ctx, c, Edit{Turn: t})
	return turned, err
}

// Apply returns the edited picture, and the part of the turned one that is kept, which is empty if all is.
func Apply(ctx context.Context, c *jpeg.Coefficients, e Edit) (edited *jpeg.Coefficients, crop image.Rectangle, err error) {
	if e.Gray {
		c, err = lumaOf(c)
	}
	if err != nil {
		return nil, crop, err
	}
	g := geometry{Turn: e.Turn, size: image.Pt(c.Width, c.Height), mcu: image.Pt(c.MCUSize())}
	if e.Turn.Transpose {
		g.size, g.mcu = image.Pt(g.size.Y, g.size.X), image.Pt(g.mcu.Y, g.mcu.X)
	}
	whole := g.size
	if err := g.trim(e); err != nil {
		return nil, crop, err
	}
	if err := g.placeCrop(e); err != nil {
		return nil, crop, err
	}
	if g.crop.Size() != whole {
		crop = g.crop.Add(whole.Sub(g.size)) // what was trimmed would have come to the top or left
	}
	edited = g.move(ctx, c)
	if err := ctx.Err(); err != nil {
		return nil, crop, err
	}
	return edited, crop, nil
}

// lumaOf returns a view of c's first component. Its blocks keep their stride.
func lumaOf(c *jpeg.Coefficients) (*jpeg.Coefficients, error) {
	luma := c.Components[0]
	width, height := c.MCUSize()
	hasLuma := c.ColorSpace == jpeg.Gray || c.ColorSpace == jpeg.YCbCr
	isFullSize := width == 8*luma.H && height == 8*luma.V // it has the largest sampling factors (T.81 A.1.1)
	if !hasLuma || !isFullSize {
		return nil, jpeg.UnsupportedError(fmt.Sprintf("dropping the colour of this %v picture, which has no full-size luminance", c.ColorSpace))
	}
	luma.H, luma.V = 1, 1 // the MCU of a lone component is one block (T.81 A.2.2)
	gray := *c
	gray.ColorSpace, gray.Components = jpeg.Gray, []jpeg.Component{luma}
	return &gray, nil
}

// A geometry is an edit worked out for one picture. Its sizes are in pixels of the turned picture.
type geometry struct {
	orient.Turn
	size, mcu image.Point
	crop      image.Rectangle
}

// trim drops the partial MCUs that mirroring would bring to the top or left.
// T.81 A.2.4 has them only at the right and the bottom.
func (g *geometry) trim(e Edit) error {
	for _, axis := range []struct {
		flipped bool
		size    *int
		mcu     int
		name    string
	}{{g.FlipX, &g.size.X, g.mcu.X, "width"}, {g.FlipY, &g.size.Y, g.mcu.Y, "height"}} {
		switch extra := *axis.size % axis.mcu; {
		case !axis.flipped || extra == 0:
		case extra == *axis.size:
			return fault.Options("the result's %s, %d, is under one MCU of %d, so it cannot be mirrored", axis.name, extra, axis.mcu)
		case !e.Trim:
			return fmt.Errorf("%w: the result's %s, %d, is no multiple of the MCU's, %d, and the partial edge blocks of %d pixels cannot move",
				ErrImperfect, axis.name, *axis.size, axis.mcu, extra)
		default:
			*axis.size -= extra
		}
	}
	return nil
}

// placeCrop chooses the part of the trimmed picture to keep. It starts at an MCU's corner.
func (g *geometry) placeCrop(e Edit) error {
	g.crop = image.Rectangle{Max: g.size}
	if e.Crop.Empty() {
		return nil
	}
	if !e.Crop.In(g.crop) {
		return fault.Options("the crop %v reaches outside the picture of %dx%d", e.Crop, g.size.X, g.size.Y)
	}
	off := image.Pt(e.Crop.Min.X%g.mcu.X, e.Crop.Min.Y%g.mcu.Y)
	if off != (image.Point{}) && !e.Trim {
		return fmt.Errorf("%w: the crop starts at %v, off the grid of %dx%d MCUs", ErrImperfect, e.Crop.Min, g.mcu.X, g.mcu.Y)
	}
	g.crop = image.Rectangle{e.Crop.Min.Sub(off), e.Crop.Max}
	return nil
}
