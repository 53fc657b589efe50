package mcu

import "github.com/jpegkit/jpegkit/dct"

// A Survey is a block made ready for run-length coding. With its masks, a coder
// jumps from one nonzero coefficient to the next and never visits a zero.
// Assembly writes it.
type Survey struct {
	Values [64]int16 // in zigzag order
	// Bit k of a mask says whether Values[k] is not 0, is 1 or -1, or is above 0.
	Nonzero, One, Positive uint64
}

// Take surveys one block.
func (s *Survey) Take(b *dct.Block) {
	if !surveyVector(s, b, 1, 0) {
		s.take(b, 0)
	}
}

// SurveyAll surveys blocks whose magnitudes have lost their low shift bits: the
// point transform of T.81 A.4.
func SurveyAll(dst []Survey, blocks []dct.Block, shift uint8) {
	dst = dst[:len(blocks)]
	if len(blocks) == 0 || surveyVector(&dst[0], &blocks[0], len(blocks), shift) {
		return
	}
	for i := range blocks {
		dst[i].take(&blocks[i], shift)
	}
}

func (s *Survey) take(b *dct.Block, shift uint8) {
	*s = Survey{}
	for index, v := range b {
		if v == 0 {
			continue
		}
		sign := v >> 15
		magnitude := uint16((v^sign)-sign) >> (shift & 15)
		place := places[index] & 63
		s.Values[place] = (int16(magnitude) ^ sign) - sign
		s.Nonzero |= bit(magnitude != 0) << place
		s.One |= bit(magnitude == 1) << place
		s.Positive |= bit(s.Values[place] > 0) << place
	}
}

// Nonzero writes the Nonzero mask alone for each block.
func Nonzero(dst []uint64, blocks []dct.Block) {
	dst = dst[:len(blocks)]
	for i := nonzeroVector(dst, blocks); i < len(blocks); i++ {
		var mask uint64
		for index, v := range &blocks[i] {
			mask |= bit(v != 0) << (places[index] & 63)
		}
		dst[i] = mask
	}
}

// Span returns the mask of the places first..last.
func Span(first, last uint8) uint64 { return (2<<last - 1) &^ (1<<first - 1) }

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
