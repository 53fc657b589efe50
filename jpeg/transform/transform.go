// Package transform changes JPEG files without loss. A file or its
// [jpeg.Coefficients] go in, and come out turned, mirrored, cropped, gray, or
// just coded in another way. No pixel of the picture is ever computed: blocks
// change places, and their coefficients change places and signs.
//
// Blocks can only move whole. A picture that ends in a partial MCU cannot have
// that edge moved to the top or left, and a crop must start on the MCU grid.
// Either is refused with [ErrImperfect], unless [Edit.Trim] is set.
package transform

import (
	"errors"
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/machine/cancel"
	"github.com/jpegkit/jpegkit/jpeg"
)

// ErrImperfect means that an edit cannot be done exactly on this picture's blocks.
var ErrImperfect = errors.New("transform: not possible without loss")

// An Edit says what to do to a picture, in the order of its fields. The zero
// value does nothing.
type Edit struct {
	// Gray drops the chroma of a YCbCr picture.
	Gray bool
	// Transpose mirrors across the diagonal from the top left corner.
	Transpose bool
	// Rotate turns clockwise by a multiple of 90 degrees.
	Rotate int
	// FlipHorizontal swaps left and right; FlipVertical, top and bottom.
	FlipHorizontal, FlipVertical bool
	// Crop is the part of the turned picture to keep. The zero value keeps all.
	Crop image.Rectangle
	// Trim makes imperfect edits possible. Partial MCUs that would have to move
	// are dropped, and a crop's top left corner moves up and left to the grid.
	Trim bool
}

// Apply returns the edited picture. c is not changed.
func Apply(c *jpeg.Coefficients, e Edit) (*jpeg.Coefficients, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	edited, _, err := apply(c, e, e.turn(), cancel.Signal{})
	return edited, err
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", jpeg.ErrOptions, fmt.Sprintf(format, args...))
}

func (e Edit) validate() error {
	switch {
	case e.Rotate%90 != 0:
		return invalid("a rotation of %d degrees is no multiple of 90", e.Rotate)
	case e.Crop != (image.Rectangle{}) && e.Crop.Empty():
		return invalid("the crop %v is empty", e.Crop)
	}
	return nil
}

// turn returns the one turn that equals the edit's transposition, rotation and mirroring.
func (e Edit) turn() orient.Turn {
	return orient.Turn{Transpose: e.Transpose}.Then(orient.TurnBy(e.Rotate, e.FlipHorizontal, e.FlipVertical))
}

// apply does an edit, with the given turn in place of the edit's own. It also
// returns the part of the turned picture that is kept, which is empty if all is.
func apply(c *jpeg.Coefficients, e Edit, turn orient.Turn, signal cancel.Signal) (edited *jpeg.Coefficients, crop image.Rectangle, err error) {
	if e.Gray {
		c, err = lumaOf(c)
	}
	if err != nil {
		return nil, crop, err
	}
	g := geometry{Turn: turn, size: image.Pt(c.Width, c.Height), mcu: image.Pt(c.MCUSize())}
	if turn.Transpose {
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
	return g.move(c, signal), crop, signal.Err()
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
			return invalid("the result's %s, %d, is under one MCU of %d, so it cannot be mirrored", axis.name, extra, axis.mcu)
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
		return invalid("the crop %v reaches outside the picture of %dx%d", e.Crop, g.size.X, g.size.Y)
	}
	off := image.Pt(e.Crop.Min.X%g.mcu.X, e.Crop.Min.Y%g.mcu.Y)
	if off != (image.Point{}) && !e.Trim {
		return fmt.Errorf("%w: the crop starts at %v, off the grid of %dx%d MCUs", ErrImperfect, e.Crop.Min, g.mcu.X, g.mcu.Y)
	}
	g.crop = image.Rectangle{e.Crop.Min.Sub(off), e.Crop.Max}
	return nil
}
