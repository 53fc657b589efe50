package icc

// A spline is a curve of eight cubic pieces in 16-bit fixed point. Element
// [k][i] is the coefficient of t^k in piece i. A row of 16 bytes is what one
// vector shuffle can look up in, which is much faster than a gather.
type spline [4][8]int16

// pieceBits is how many low bits of a spline's argument give the place in a
// piece. The three bits above them choose the piece.
const pieceBits = 13

func (s *spline) at(x uint16) int16 {
	piece := x >> pieceBits
	t := int32(x << (16 - pieceBits) >> 1) // 15 bits of fraction
	sum := s[3][piece]
	for k := 2; k >= 0; k-- {
		sum = int16((int32(sum)*t+1<<14)>>15) + s[k][piece]
	}
	return sum
}

// fitSpline approximates f, where t goes from 0 to 1 in each piece. It
// interpolates at Chebyshev's nodes, which comes close to the least error.
func fitSpline(f func(piece int, t float64) float64) *spline {
	nodes := [4]float64{0.03806, 0.30866, 0.69134, 0.96194}
	s := new(spline)
	for piece := range s[0] {
		var c [4]float64
		for k, t := range nodes {
			c[k] = f(piece, t)
		}
		// Newton's divided differences, and from those the coefficients.
		for order := 1; order < 4; order++ {
			for k := 3; k >= order; k-- {
				c[k] = (c[k] - c[k-1]) / (nodes[k] - nodes[k-order])
			}
		}
		for node := 2; node >= 0; node-- {
			for k := node; k < 3; k++ {
				c[k] -= mul(nodes[node], c[k+1])
			}
		}
		for k := range c {
			s[k][piece] = int16(round(clamp(c[k], -1<<15, 1<<15-1)))
		}
	}
	return s
}
