// Package frame is the geometry of a picture in JPEG (T.81 A.1 and A.2): its
// components, their blocks, and the minimum coded units (MCUs) that interleave
// them. Reading, rendering, encoding and writing all meet at a [Frame].
package frame

import (
	"cmp"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/quant"
)

// A ColorSpace says what the components mean. The values are those of jpeg.ColorSpace.
type ColorSpace int

// The colour spaces. A frame of two components has none, which is 0.
const (
	Gray ColorSpace = iota + 1
	YCbCr
	RGB
	CMYK
	YCCK
)

// Components returns the number of components in a colour space, or 0 for an unknown one.
func (s ColorSpace) Components() int {
	switch s {
	case Gray:
		return 1
	case YCbCr, RGB:
		return 3
	case CMYK, YCCK:
		return 4
	}
	return 0
}

// A Frame is a picture as quantized DCT coefficients, or just their layout.
type Frame struct {
	Width, Height int
	ColorSpace    ColorSpace
	Components    []Component

	// Precision is the number of bits in a sample. 0 stands for 8.
	Precision int
	// A lossless frame's data units are samples, not blocks (T.81 A.1.3). All that is said
	// of blocks here then holds for samples, and Planes takes the place of each component's Blocks.
	Lossless bool
	Planes   [4][]uint16
}

// Bits returns the number of bits in a sample.
func (f *Frame) Bits() int { return cmp.Or(f.Precision, 8) }

// unit returns the samples across a data unit.
func (f *Frame) unit() int {
	if f.Lossless {
		return 1
	}
	return 8
}

// A Component has the fields of jpeg.Component, where they are explained.
type Component struct {
	H, V       int
	Table      quant.Table
	Blocks     []dct.Block
	Cols, Rows int
}

// A Strip is each component's blocks in one row of MCUs: V rows of Cols blocks.
type Strip [4][]dct.Block

// CeilDiv divides, and rounds up.
func CeilDiv(a, b int) int { return (a + b - 1) / b }

// MCUSize returns the width and height of an MCU in pixels (T.81 A.2.3).
func (f *Frame) MCUSize() (width, height int) {
	h, v := 1, 1
	for i := range f.Components {
		h, v = max(h, f.Components[i].H), max(v, f.Components[i].V)
	}
	return f.unit() * h, f.unit() * v
}

// MCUs returns the number of MCUs across and down. Partial ones count (T.81 A.2.4).
func (f *Frame) MCUs() (cols, rows int) {
	width, height := f.MCUSize()
	return CeilDiv(f.Width, width), CeilDiv(f.Height, height)
}

// Samples returns the size of component i in samples (T.81 A.1.1).
func (f *Frame) Samples(i int) (width, height int) {
	w, h := f.MCUSize()
	return CeilDiv(f.Width*f.unit()*f.Components[i].H, w), CeilDiv(f.Height*f.unit()*f.Components[i].V, h)
}

// BlocksInside returns the blocks of component i, across and down, that hold part of the picture.
func (f *Frame) BlocksInside(i int) (cols, rows int) {
	width, height := f.Samples(i)
	return CeilDiv(width, f.unit()), CeilDiv(height, f.unit())
}

// LayOut sets each component's Cols and Rows.
func (f *Frame) LayOut() {
	cols, rows := f.MCUs()
	for i := range f.Components {
		c := &f.Components[i]
		c.Cols, c.Rows = cols*c.H, rows*c.V
	}
}

// BlockCount returns the number of blocks in all components.
func (f *Frame) BlockCount() (n int) {
	for i := range f.Components {
		n += f.Components[i].Cols * f.Components[i].Rows
	}
	return n
}

// StripBlocks returns the number of blocks in one row of MCUs.
func (f *Frame) StripBlocks() (n int) {
	for i := range f.Components {
		n += f.Components[i].Cols * f.Components[i].V
	}
	return n
}

// Place hands out memory, of BlockCount blocks, to the components.
func (f *Frame) Place(memory []dct.Block) {
	for i := range f.Components {
		c := &f.Components[i]
		n := c.Cols * c.Rows
		c.Blocks, memory = memory[:n:n], memory[n:]
	}
}

// StripIn divides memory, of StripBlocks blocks, among the components.
func (f *Frame) StripIn(memory []dct.Block) (s Strip) {
	for i := range f.Components {
		n := f.Components[i].Cols * f.Components[i].V
		s[i], memory = memory[:n], memory[n:]
	}
	return s
}

// Strip returns the frame's own blocks in one row of MCUs.
func (f *Frame) Strip(row int) (s Strip) {
	for i := range f.Components {
		c := &f.Components[i]
		s[i] = c.Blocks[row*c.V*c.Cols:][:c.V*c.Cols]
	}
	return s
}

// A Position names a block, and how much of it and of those to its right is wanted.
type Position struct {
	Strip, Component int
	X, Y             int // in the strip
	OnlyDC           bool
}

// Dequantize fills dst with a strip's blocks from a position on, multiplied by a table's steps (T.81 A.3.4).
func (f *Frame) Dequantize(dst []dct.Block, s Strip, at Position, t *quant.Table) {
	src := s[at.Component][at.Y*f.Components[at.Component].Cols+at.X:][:len(dst)]
	if !at.OnlyDC {
		quant.Dequantize(dst, src, t)
		return
	}
	for i := range src {
		dst[i][0] = src[i][0] * int16(t[0])
	}
}

// Scan describes a scan over some components, and appends its planes to the
// given slice. A scan of one component has MCUs of one block, and leaves out the
// blocks that lie outside the picture (T.81 A.2.2).
func (f *Frame) Scan(components []int, planes []entropy.Plane) entropy.Scan {
	s := entropy.Scan{Planes: planes, Lossless: f.Lossless}
	s.Cols, s.Rows = f.MCUs()
	for _, i := range components {
		c := &f.Components[i]
		plane := entropy.Plane{Blocks: c.Blocks, Stride: c.Cols, H: c.H, V: c.V}
		if len(components) == 1 {
			s.Cols, s.Rows = f.BlocksInside(i)
			plane.H, plane.V = 1, 1
		}
		if f.IsChroma(i) {
			plane.DCTable, plane.ACTable = 1, 1
		}
		s.Planes = append(s.Planes, plane)
	}
	return s
}

// IsChroma reports whether component i holds colour differences.
func (f *Frame) IsChroma(i int) bool {
	return (f.ColorSpace == YCbCr || f.ColorSpace == YCCK) && (i == 1 || i == 2)
}

var indexes = [...]int{0, 1, 2, 3}

// All returns the indexes of all components.
func (f *Frame) All() []int { return indexes[:len(f.Components)] }

// Only returns a list of one component's index.
func Only(component int) []int { return indexes[component : component+1] }

// An encoder hands out work in jobs of at least JobBlocks blocks, and a worker
// is worth starting for WorkerBlocks.
const (
	JobBlocks    = 512
	WorkerBlocks = 1536
)
