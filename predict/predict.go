// Package predict is the first stage of lossless JPEG (T.81 Annex H), where it
// takes the place of the DCT and of quantization. A row of samples goes in, and
// each sample's difference from a guess at it comes out; or the other way round.
//
// The guess is made from three neighbours that the decoder has already:
//
//	c b
//	a x
//
// Differences are taken modulo 2^16 (T.81 H.1.2.1), so they fit an int16 at any
// precision. The caller owns all memory. As with an index out of range, a slice
// that is too short or an unknown Predictor causes a panic.
package predict

import "fmt"

// A Predictor is a selection value of T.81 Table H.1.
type Predictor int

// The predictors.
const (
	Left          Predictor = iota + 1 // a
	Above                              // b
	AboveLeft                          // c
	Plane                              // a + b - c
	LeftAndSlope                       // a + (b - c)/2
	AboveAndSlope                      // b + (a - c)/2
	Average                            // (a + b)/2
)

// Valid reports whether p is one of the seven.
func (p Predictor) Valid() bool { return p >= Left && p <= Average }

// guess is Table H.1. Halving is an arithmetic shift.
func (p Predictor) guess(a, b, c int32) int32 {
	switch p {
	case Left:
		return a
	case Above:
		return b
	case AboveLeft:
		return c
	case Plane:
		return a + b - c
	case LeftAndSlope:
		return a + (b-c)>>1
	case AboveAndSlope:
		return b + (a-c)>>1
	}
	return (a + b) >> 1
}

// edge returns the guess at a row's first sample, and the predictor for the others (T.81 H.1.2.1).
func (p Predictor) edge(above []uint16, bits int) (first uint16, rest Predictor) {
	if !p.Valid() || bits < 1 || bits > 16 {
		panic("predict: the predictor or the number of bits is out of range")
	}
	if above == nil {
		return 1 << (bits - 1), Left
	}
	if len(above) == 0 {
		panic("predict: above is empty; for a first row it must be nil")
	}
	return above[0], p
}

// need returns s[:n]. Unlike slicing, it does not reach into spare capacity.
func need[T any](name string, s []T, n int) []T {
	if len(s) < n {
		panic(shortSlice{name, len(s), n})
	}
	return s[:n]
}

// A shortSlice makes its text only when it is printed, so that need is inlined.
type shortSlice struct {
	name       string
	has, needs int
}

func (e shortSlice) Error() string {
	return fmt.Sprintf("predict: %s has %d values, and row has %d", e.name, e.has, e.needs)
}

// Differences writes the differences for a row of samples of so many bits. above is
// the row before it, or nil for the first row of a scan or of a restart interval.
func (p Predictor) Differences(dst []int16, row, above []uint16, bits int) {
	if len(row) == 0 {
		return
	}
	first, p := p.edge(above, bits)
	dst = need("dst", dst, len(row))
	dst[0] = int16(row[0] - first)
	if p == Left {
		for x := 1; x < len(row); x++ {
			dst[x] = int16(row[x] - row[x-1])
		}
		return
	}
	above = need("above", above, len(row))
	for x := 1; x < len(row); x++ {
		dst[x] = int16(int32(row[x]) - p.guess(int32(row[x-1]), int32(above[x]), int32(above[x-1])))
	}
}

// Reconstruct is the inverse of [Predictor.Differences] (T.81 H.2.1). Samples wrap around
// at so many bits, since some encoders take differences modulo 2^bits in place of 2^16.
func (p Predictor) Reconstruct(row []uint16, differences []int16, above []uint16, bits int) {
	if len(row) == 0 {
		return
	}
	first, p := p.edge(above, bits)
	differences = need("differences", differences, len(row))
	mask := uint16(1<<bits - 1)
	if p == Left { // the commonest
		runningSum(row, differences, first, mask)
		return
	}
	a := (first + uint16(differences[0])) & mask
	row[0] = a
	above = need("above", above, len(row))
	for x := 1; x < len(row); x++ {
		a = (uint16(p.guess(int32(a), int32(above[x]), int32(above[x-1]))) + uint16(differences[x])) & mask
		row[x] = a
	}
}

// runningSum is Reconstruct for Left.
func runningSum(row []uint16, differences []int16, a, mask uint16) {
	x := runningSumVector(row, differences, a, mask)
	if x > 0 {
		a = row[x-1]
	}
	for ; x < len(row); x++ {
		a += uint16(differences[x])
		row[x] = a & mask
	}
}
