package reader

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/quant"
)

// This file reads a picture whose one scan has all components. The scan's data goes in, and
// strips of dequantized blocks come out. A strip is one row of MCUs (T.81 A.2.3), and can
// become pixels at once, so memory grows with the picture's width alone.

// Strips is such a picture, as a source for package render.
type Strips struct {
	reader *Reader
	frame  frame.Frame // as it was at the start
	memory []dct.Block // of the latest few strips
}

// Strips returns those of a picture that is InOneScan, and has begun. They are valid until Finish.
func (r *Reader) Strips() *Strips {
	r.strips.reader, r.strips.frame = r, r.Frame
	return &r.strips
}

// Reserve takes memory for so many strips at a time.
func (s *Strips) Reserve(strips int) { s.memory = pages.Get[dct.Block](strips * s.frame.StripBlocks()) }

func (s *Strips) blocks(strip int) []dct.Block {
	n := s.frame.StripBlocks()
	return s.memory[strip*n%len(s.memory):][:n]
}

// Read decodes the next strip, which has the given number. Blocks that damage has taken are zero, and so gray.
func (s *Strips) Read(strip int) error {
	r, blocks := s.reader, s.blocks(strip)
	clear(blocks)
	if r.scan.RowsLeft() == 0 {
		return r.Stopped() // the picture has ended early
	}
	r.scan.OutputTo(s.frame.StripIn(blocks))
	r.scan.DecodeRow()
	return r.EndRow()
}

// EndRow follows each row of MCUs of the first scan. The error says why no more should be decoded.
func (r *Reader) EndRow() error {
	r.checkForEnd()
	return r.Stopped()
}

// Dequantize fills dst with the blocks from a position on, multiplied by a table's steps (T.81 A.3.4).
func (s *Strips) Dequantize(dst []dct.Block, at frame.Position, t *quant.Table) {
	s.frame.Dequantize(dst, s.frame.StripIn(s.blocks(at.Strip)), at, t)
}

// Height returns the picture's height. It shrinks, if at all, as the strip in which the picture ends is read.
func (s *Strips) Height() int { return s.reader.Frame.Height }

func (s *Strips) release() {
	pages.Put(s.memory)
	*s = Strips{}
}
