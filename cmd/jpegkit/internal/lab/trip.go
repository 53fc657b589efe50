package lab

import (
	"errors"
	"fmt"
	"image"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
)

// A trip is one block at each stage. Its matrices are Size x Size, in row order.
type trip struct {
	Size int `json:"size"`
	// Area is the pixels that the block covers: left, top, width and height.
	Area      [4]int    `json:"area"`
	Samples   []float64 `json:"samples"`
	DCT       []float64 `json:"dct"`
	Steps     []int     `json:"steps"`
	Quantized []int16   `json:"quantized"`
	Zigzag    []int16   `json:"zigzag"`
	// PreviousDC is what the DC difference is taken from.
	PreviousDC int16    `json:"previous_dc"`
	Symbols    []symbol `json:"symbols"`
	Note       string   `json:"note"`

	// LevelShift is taken from each sample before the DCT.
	LevelShift int `json:"level_shift"`
	// Rounded is what plain rounding would give. Only a tuned file has it.
	Rounded []int16 `json:"rounded,omitempty"`
	// Order has the row-order index of each place in the zigzag.
	Order []int16 `json:"order"`

	Dequantized []int `json:"dequantized"`
	// Restored is the inverse DCT, and Error is that less the samples.
	Restored []float64 `json:"restored"`
	Error    []float64 `json:"error"`
	// Patterns has each coefficient's basis pattern, as gray pixels.
	Patterns [][]byte `json:"patterns"`
	// Partial[k] is the block made of the zigzag's first k coefficients, as gray pixels.
	Partial [][]byte `json:"partial"`
}

// A symbol is a token with its Huffman code and its magnitude bits.
type symbol struct {
	Text string `json:"text"`
	Code string `json:"code"`
	Bits string `json:"bits"`
	// The symbol stands for the places in the zigzag from Start up to, but not including, End.
	Start int `json:"start"`
	End   int `json:"end"`
}

func (p *picture) trip(s *settings) (reply, error) {
	if !image.Pt(s.X, s.Y).In(p.rgba.Rect) || s.Component < 0 || s.Component > 2 {
		return reply{}, errors.New("there is no such block")
	}
	follow := p.realTrip
	if s.Textbook != nil {
		follow = p.textbookTrip
	}
	t, err := follow(s)
	if err != nil {
		return reply{}, err
	}
	t.Patterns, err = basisPatterns(t.Size)
	return reply{figures: t}, err
}

// spell fills in the symbols of tokens that all name one table.
func (t *trip) spell(tokens []entropy.Token, tables *huffman.Tables) error {
	place := 0
	for _, token := range tokens {
		codes, err := [2]*huffman.Table{tables.DC[token.Table()], tables.AC[token.Table()]}[token.Kind()].Codes()
		if err != nil {
			return err
		}
		s := symbol{Text: token.String(), Code: codes[token.Symbol()].String(), Start: place}
		switch {
		case token.Kind() == entropy.DC:
			place++
		case token.Symbol() == entropy.EOB:
			place = len(t.Zigzag)
		default: // a run of zeros and one more coefficient, which for ZRL is a zero too (T.81 F.1.2.2.1)
			place += int(token.Symbol()>>4) + 1
		}
		s.End = place
		if bits, n := token.Bits(); n > 0 {
			s.Bits = fmt.Sprintf("%0*b", n, bits)
		}
		t.Symbols = append(t.Symbols, s)
	}
	return nil
}
