package jpeg

import (
	"fmt"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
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
	h, v := 1, 1
	for i := range c.Components {
		h, v = max(h, c.Components[i].H), max(v, c.Components[i].V)
	}
	return 8 * h, 8 * v
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// grid returns the number of MCUs across and down.
func (c *Coefficients) grid() (cols, rows int) {
	width, height := c.MCUSize()
	return ceilDiv(c.Width, width), ceilDiv(c.Height, height)
}

// samples returns the size of component i in samples (T.81 A.1.1).
func (c *Coefficients) samples(i int) (width, height int) {
	w, h := c.MCUSize()
	return ceilDiv(c.Width*8*c.Components[i].H, w), ceilDiv(c.Height*8*c.Components[i].V, h)
}

// layOut sets each component's Cols and Rows.
func (c *Coefficients) layOut() {
	cols, rows := c.grid()
	for i := range c.Components {
		p := &c.Components[i]
		p.Cols, p.Rows = cols*p.H, rows*p.V
	}
}

// blockCount returns the number of blocks in all components.
func (c *Coefficients) blockCount() (n int) {
	for i := range c.Components {
		n += c.Components[i].Cols * c.Components[i].Rows
	}
	return n
}

// place hands out memory, of blockCount blocks, to the components.
func (c *Coefficients) place(memory []dct.Block) {
	for i := range c.Components {
		p := &c.Components[i]
		n := p.Cols * p.Rows
		p.Blocks, memory = memory[:n:n], memory[n:]
	}
}

// scanOver describes a scan over some components, and appends its planes to
// the given slice. A scan of one component has MCUs of one block, and leaves
// out the blocks that lie outside the picture (T.81 A.2.2).
func (c *Coefficients) scanOver(components []int, planes []entropy.Plane) entropy.Scan {
	s := entropy.Scan{Planes: planes}
	s.Cols, s.Rows = c.grid()
	for _, i := range components {
		p := &c.Components[i]
		plane := entropy.Plane{Blocks: p.Blocks, Stride: p.Cols, H: p.H, V: p.V}
		if len(components) == 1 {
			width, height := c.samples(i)
			s.Cols, s.Rows, plane.H, plane.V = ceilDiv(width, 8), ceilDiv(height, 8), 1, 1
		}
		if c.isChroma(i) {
			plane.DCTable, plane.ACTable = 1, 1
		}
		s.Planes = append(s.Planes, plane)
	}
	return s
}

// all returns the indexes of all components.
func (c *Coefficients) all() []int { return componentIndexes[:len(c.Components)] }

var componentIndexes = [...]int{0, 1, 2, 3}
