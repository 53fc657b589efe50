package entropy

import "github.com/jpegkit/jpegkit/internal/codec/mcu"

// Zigzag returns a block's 64 values, given in row order, in the sequence of
// T.81 Figure A.6. It serves for coefficients and for quantization tables.
func Zigzag[B ~[64]T, T ~int16 | ~uint16](block B) (sequence B) {
	for place, index := range &mcu.Zigzag {
		sequence[place] = block[index]
	}
	return sequence
}

// Unzigzag is the inverse of [Zigzag].
func Unzigzag[B ~[64]T, T ~int16 | ~uint16](sequence B) (block B) {
	for place, index := range &mcu.Zigzag {
		block[index] = sequence[place]
	}
	return block
}
