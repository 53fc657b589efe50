package lab

import (
	"errors"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// textbookTrip follows a block of either size by the textbook's definitions.
func (p *picture) textbookTrip(s *settings) (*trip, error) {
	m, err := s.Textbook.Filled()
	if err != nil {
		return nil, err
	}
	n := m.Block
	grid, at := p.rgba.Rect.Size().Div(n), image.Pt(s.X, s.Y).Div(n)
	if !at.In(image.Rectangle{Max: grid}) {
		return nil, errors.New("the textbook leaves out the pixels past the last whole block")
	}
	transform, err := dct.NewTransform(n, dct.ByMatrix)
	if err != nil {
		return nil, err
	}
	quantize := func(index int) *trip {
		corner := image.Pt(index%grid.X, index/grid.X).Mul(n)
		t := &trip{Size: n, Area: [4]int{corner.X, corner.Y, n, n}, DCT: make([]float64, n*n), Steps: [3][]int{m.Luma, m.Chroma, m.Chroma}[s.Component]}
		for i := range n * n {
			c := p.rgba.RGBAAt(corner.X+i%n, corner.Y+i/n)
			y := 0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)
			t.Samples = append(t.Samples, [3]float64{y, (float64(c.B)-y)/1.772 + 128, (float64(c.R)-y)/1.402 + 128}[s.Component])
		}
		transform.Forward(t.DCT, t.Samples)
		t.Quantized = make([]int16, n*n)
		for i, step := range t.Steps {
			if step > 0 {
				t.Quantized[i] = int16(math.Round(t.DCT[i] / float64(step)))
			}
		}
		return t
	}
	index := at.Y*grid.X + at.X
	t := quantize(index)
	if index > 0 {
		t.PreviousDC = quantize(index - 1).Quantized[0]
	}
	t.Zigzag = zigzag(t.Quantized, n)
	t.restoreTextbook(transform)
	t.Note = "The expected ratio comes from entropies. These codes are from JPEG's standard tables, which lack one for very large values."
	return t, t.spell(runLengths(t.Zigzag, t.PreviousDC, uint8(min(s.Component, 1))), huffman.Standard())
}

// zigzag is [entropy.Zigzag] for any size.
func zigzag(block []int16, n int) (sequence []int16) {
	for diagonal := range 2*n - 1 {
		for i := max(0, diagonal-n+1); i <= min(diagonal, n-1); i++ {
			row, col := i, diagonal-i
			if diagonal%2 == 0 {
				row, col = col, row
			}
			sequence = append(sequence, block[row*n+col])
		}
	}
	return sequence
}

// runLengths ends every block with an EOB, as the textbook does.
func runLengths(sequence []int16, previousDC int16, table uint8) []entropy.Token {
	tokens, run := []entropy.Token{entropy.DCToken(table, sequence[0]-previousDC)}, 0
	for _, v := range sequence[1:] {
		if v == 0 {
			run++
			continue
		}
		for ; run > 15; run -= 16 {
			tokens = append(tokens, entropy.ACToken(table, 15, 0))
		}
		tokens, run = append(tokens, entropy.ACToken(table, run, v)), 0
	}
	return append(tokens, entropy.ACToken(table, 0, 0))
}
