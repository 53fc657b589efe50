package mcu

import "github.com/jpegkit/jpegkit/dct"

// A ZigzagBlock is a block made ready for run-length coding. With its masks, a coder
// jumps from one nonzero coefficient to the next and never visits a zero.
// Assembly writes it.
type ZigzagBlock struct {
	Values [64]int16 // in zigzag order
	// Bit k of a mask says whether Values[k] is not 0, is 1 or -1, or is above 0.
	Nonzero, One, Positive uint64
}

// Load fills z from one block.
func (z *ZigzagBlock) Load(b *dct.Block) {
	if !zigzagVector(z, b, 1, 0) {
		z.loadGeneric(b, 0)
	}
}

// ToZigzag reorders blocks, and drops the low shift bits of each magnitude: the
// point transform of T.81 A.4.
func ToZigzag(dst []ZigzagBlock, blocks []dct.Block, shift uint8) {
	dst = dst[:len(blocks)]
	if len(blocks) == 0 || zigzagVector(&dst[0], &blocks[0], len(blocks), shift) {
		return
	}
	for i := range blocks {
		dst[i].loadGeneric(&blocks[i], shift)
	}
}

func (z *ZigzagBlock) loadGeneric(b *dct.Block, shift uint8) {
	*z = ZigzagBlock{}
	for index, v := range b {
		if v == 0 {
			continue
		}
		sign := v >> 15
		magnitude := uint16((v^sign)-sign) >> (shift & 15)
		place := places[index] & 63
		z.Values[place] = (int16(magnitude) ^ sign) - sign
		z.Nonzero |= bit(magnitude != 0) << place
		z.One |= bit(magnitude == 1) << place
		z.Positive |= bit(z.Values[place] > 0) << place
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
