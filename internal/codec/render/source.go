package render

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// Blocks are a picture's coefficients, of which the latest strips are at hand.
type Blocks interface {
	// Dequantize fills dst with the blocks from a position on, multiplied by a table's steps (T.81 A.3.4).
	Dequantize(dst []dct.Block, at frame.Position, t *quant.Table)
	// Height returns the picture's height, which may turn out less than its frame said.
	Height() int
}

// A Source decodes them on request.
type Source interface {
	Blocks
	// Reserve comes first, and says how many strips must be at hand together.
	Reserve(strips int)
	// Read is called for each strip, in order.
	Read(strip int) error
}

// Whole returns a Source for a frame that holds all its blocks.
func Whole(f *frame.Frame) Source { return wholeFrame{f} }

type wholeFrame struct{ *frame.Frame }

func (wholeFrame) Reserve(int)    {}
func (wholeFrame) Read(int) error { return nil }
func (f wholeFrame) Height() int  { return f.Frame.Height }

func (f wholeFrame) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	f.Frame.Dequantize(dst, f.Strip(at.Strip), at, t)
}
