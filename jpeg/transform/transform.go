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
	"context"
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
)

// ErrImperfect means that an edit cannot be done exactly on this picture's blocks.
var ErrImperfect = rewrite.ErrImperfect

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
	edited, _, err := rewrite.Apply(context.Background(), c, e.onBlocks())
	return edited, err
}

func (e Edit) validate() error {
	switch {
	case e.Rotate%90 != 0:
		return fault.Options("a rotation of %d degrees is no multiple of 90", e.Rotate)
	case e.Crop != (image.Rectangle{}) && e.Crop.Empty():
		return fault.Options("the crop %v is empty", e.Crop)
	}
	return nil
}

// onBlocks returns the edit with its transposition, rotation and mirroring as one turn.
func (e Edit) onBlocks() rewrite.Edit {
	turn := orient.Turn{Transpose: e.Transpose}.Then(orient.TurnBy(e.Rotate, e.FlipHorizontal, e.FlipVertical))
	return rewrite.Edit{Gray: e.Gray, Turn: turn, Crop: e.Crop, Trim: e.Trim}
}
