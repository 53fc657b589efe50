package jpeg

import (
	"fmt"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// A ColorSpace says what a file's components mean.
type ColorSpace int

// The colour spaces.
const (
	Gray ColorSpace = iota + 1
	YCbCr
	RGB
	CMYK // stored inverted, as Adobe's programs do: 255 is no ink
	YCCK // CMY converted as if it were RGB, and K
)

var colorSpaces = [...]struct {
	name       string
	components int
}{Gray: {"gray", 1}, YCbCr: {"YCbCr", 3}, RGB: {"RGB", 3}, CMYK: {"CMYK", 4}, YCCK: {"YCCK", 4}}

func (s ColorSpace) valid() bool { return s >= Gray && s <= YCCK }

// String returns the colour space's name.
func (s ColorSpace) String() string {
	if !s.valid() {
		return fmt.Sprintf("ColorSpace(%d)", int(s))
	}
	return colorSpaces[s].name
}

// Coefficients is a picture as quantized DCT coefficients: all that is left
// after the lossy stages, and before any choice of entropy coding.
type Coefficients struct {
	Width, Height int
	ColorSpace    ColorSpace
	Components    []Component
	// Precision is the number of bits in a sample: 12, or 8, for which 0 stands too.
	Precision int
}

// A Component is one plane of [Coefficients].
type Component struct {
	// H and V are the sampling factors, 1 to 4: the blocks across and down in
	// an MCU. Both are 1 in a gray picture.
	H, V int
	// Table holds the steps that the coefficients were divided by.
	Table quant.Table
	// Blocks has Rows rows of Cols blocks. They fill whole MCUs, so the last
	// may lie outside the picture.
	Blocks     []dct.Block
	Cols, Rows int
}

// Row returns one row of blocks.
func (c *Component) Row(y int) []dct.Block { return c.Blocks[y*c.Cols : (y+1)*c.Cols] }

// MCUSize returns the width and height in pixels of a minimum coded unit.
func (c *Coefficients) MCUSize() (width, height int) {
	f := c.asFrame(make([]frame.Component, 0, 4))
	return f.MCUSize()
}

// asFrame returns c as the codec's inner packages take it, with the same blocks.
// It appends to components.
func (c *Coefficients) asFrame(components []frame.Component) frame.Frame {
	for i := range c.Components {
		components = append(components, frame.Component(c.Components[i]))
	}
	return frame.Frame{
		Width: c.Width, Height: c.Height, ColorSpace: frame.ColorSpace(c.ColorSpace), Components: components, Precision: c.Precision,
	}
}
