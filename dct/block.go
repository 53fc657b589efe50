package dct

// A Block holds 8x8 coefficients in row order: index 8*v+u has the vertical
// frequency v and the horizontal frequency u. Index 0, the mean, is called DC;
// the others are AC.
type Block [64]int16

// Gain is the factor by which [Forward]'s coefficients exceed the standard's.
// The three fraction bits keep the quantizer from rounding a rounded number.
const Gain = 8

// The weights are sqrt(2) cos(k pi / 16) with 13 fraction bits, so that k = 4
// is exactly one. Those with a letter differ in the last digit: they are what
// libjpeg's factored transform multiplies out to, and give its results to the
// bit. All are within 1.3 of the true value.
const (
	w1, w1a      = 11363, 11362
	w2, w2a      = 10703, 10704
	w3           = 9633
	w4           = 8192
	w5, w5a      = 6437, 6436
	w6           = 4433
	w7, w7a, w7b = 2260, 2259, 2261
)

// odd multiplies by the odd half of the DCT matrix. It is symmetric, so it
// serves in both directions.
func odd(a, b, c, d int32) (int32, int32, int32, int32) {
	return w1*a + w3*b + w5*c + w7*d,
		w3*a - w7a*b - w1a*c - w5a*d,
		w5*a - w1a*b + w7b*c + w3*d,
		w7*a - w5a*b + w3*c - w1*d
}

// checkExtent panics unless so many samples hold the given rectangle.
func checkExtent(samples, stride, width, height int) {
	if stride < width {
		panic("dct: the stride is less than the width of the blocks")
	}
	if samples < width || (samples-width)/stride < height-1 {
		panic("dct: the samples are too few for the blocks")
	}
}
