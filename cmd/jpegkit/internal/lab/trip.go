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
}

// A symbol is a token with its Huffman code and its magnitude bits.
type symbol struct {
	Text string `json:"text"`
	Code string `json:"code"`
	Bits string `json:"bits"`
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
	return reply{figures: t}, err
}

// spell fills in the symbols of tokens that all name one table.
func (t *trip) spell(tokens []entropy.Token, tables *huffman.Tables) error {
	for _, token := range tokens {
		codes, err := [2]*huffman.Table{tables.DC[token.Table()], tables.AC[token.Table()]}[token.Kind()].Codes()
		if err != nil {
			return err
		}
		s := symbol{Text: token.String(), Code: codes[token.Symbol()].String()}
		if bits, n := token.Bits(); n > 0 {
			s.Bits = fmt.Sprintf("%0*b", n, bits)
		}
		t.Symbols = append(t.Symbols, s)
	}
	return nil
}
