// Package weights holds the constants that the kernels of all architectures
// share. The twin tests in each package keep them equal to the Go code's.
package weights

// basis[x][u] is sqrt(2) C(u) cos((2x+1) u pi / 16) with 13 fraction bits, for
// the left half of a block; package dct explains the last digits.
var basis = [4][8]int{
	{8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260},
	{8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436},
	{8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633},
	{8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363},
}

// Basis returns the weight of frequency u in sample x, for the left half of a
// block that is shrunk to size samples. It is 0 for any other x.
func Basis(size, x, u int) int {
	if x >= size/2 {
		return 0
	}
	n, sum := 8/size, 0
	for _, row := range basis[x*n : (x+1)*n] {
		sum += row[u]
	}
	return sum / n
}

// Zigzag returns, for each place in the sequence of T.81 Figure A.6, the
// coefficient's index in row order.
func Zigzag() (order []int) {
	for diagonal := range 15 {
		for i := range diagonal + 1 {
			row, col := i, diagonal-i
			if diagonal%2 == 0 {
				row, col = col, row
			}
			if row < 8 && col < 8 {
				order = append(order, 8*row+col)
			}
		}
	}
	return order
}

// The JFIF colour matrix with 16 fraction bits, as magnitudes.
const (
	YR   = 19595
	YG   = 38470
	YB   = 7471
	CbR  = 11059
	CbG  = 21709
	CrG  = 27439
	CrB  = 5329
	Half = 32768
)

// Its inverse: red and blue with 14 fraction bits, green with 15.
const (
	RCr = 22970
	BCb = 29033
	GCb = 11277
	GCr = 23401
)
