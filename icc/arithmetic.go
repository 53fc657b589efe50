package icc

import "math"

// Results must not depend on the CPU. Go may fuse a product with a following
// sum unless it is converted first, so every product goes through mul. And
// math.Pow differs between architectures, so powers come from package exact.

type float interface{ float32 | float64 }

func mul[F float](a, b F) F { return F(a * b) } //nolint:unconvert // the conversion forbids fusing

// clamp limits x to the range from low to high.
func clamp[F float](x, low, high F) F {
	if x > high {
		return high
	}
	if x > low {
		return x
	}
	return low
}

func round(x float64) int { return int(math.Floor(x + 0.5)) }

type (
	vector [3]float64
	matrix [3]vector // rows
)

func diagonal(v vector) matrix { return matrix{{0: v[0]}, {1: v[1]}, {2: v[2]}} }

func (v vector) dot(w vector) float64 { return mul(v[0], w[0]) + mul(v[1], w[1]) + mul(v[2], w[2]) }

func (v vector) cross(w vector) vector {
	return vector{mul(v[1], w[2]) - mul(v[2], w[1]), mul(v[2], w[0]) - mul(v[0], w[2]), mul(v[0], w[1]) - mul(v[1], w[0])}
}

func (m matrix) apply(v vector) vector { return vector{m[0].dot(v), m[1].dot(v), m[2].dot(v)} }

func (m matrix) transposed() matrix {
	return matrix{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}
}

func (m matrix) times(n matrix) matrix {
	columns := n.transposed()
	return matrix{columns.apply(m[0]), columns.apply(m[1]), columns.apply(m[2])}
}

func (m matrix) scaled(k float64) matrix { return diagonal(vector{k, k, k}).times(m) }

func (m matrix) determinant() float64 { return m[0].dot(m[1].cross(m[2])) }

func (m matrix) inverse() matrix {
	cofactors := matrix{m[1].cross(m[2]), m[2].cross(m[0]), m[0].cross(m[1])}
	return cofactors.transposed().scaled(1 / m.determinant())
}
