// Package dct turns blocks of samples into frequencies and back, by the
// discrete cosine transform of T.81 A.3.3.
//
// [Forward] takes a row of 8x8 blocks of bytes and gives a [Block] of
// coefficients for each. [Inverse] goes back, and [InverseScaled] to a smaller
// picture. They work in integers, so results are the same on every CPU.
//
// A [Transform] is the exact counterpart in float64, for blocks of any size.
//
// The caller owns all memory. As with an index out of range, a slice that is
// too short for the work causes a panic.
package dct
