package cie

// A Vector is a colour, or a row of a matrix.
type Vector [3]float64

// A Matrix is its rows.
type Matrix [3]Vector

// Results must not depend on the CPU. Go may fuse a product with a following sum unless it is converted first.
func mul(a, b float64) float64 { return float64(a * b) }

// Diagonal returns the matrix that scales each part of a vector by that of v.
func Diagonal(v Vector) Matrix { return Matrix{{0: v[0]}, {1: v[1]}, {2: v[2]}} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return mul(v[0], w[0]) + mul(v[1], w[1]) + mul(v[2], w[2]) }

func (v Vector) cross(w Vector) Vector {
	return Vector{mul(v[1], w[2]) - mul(v[2], w[1]), mul(v[2], w[0]) - mul(v[0], w[2]), mul(v[0], w[1]) - mul(v[1], w[0])}
}

// Apply returns m times v.
func (m Matrix) Apply(v Vector) Vector { return Vector{m[0].Dot(v), m[1].Dot(v), m[2].Dot(v)} }

// Transposed returns the columns.
func (m Matrix) Transposed() Matrix {
	return Matrix{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}
}

// Times returns the matrix that applies n and then m.
func (m Matrix) Times(n Matrix) Matrix {
	columns := n.Transposed()
	return Matrix{columns.Apply(m[0]), columns.Apply(m[1]), columns.Apply(m[2])}
}

// Scaled returns k times m.
func (m Matrix) Scaled(k float64) Matrix { return Diagonal(Vector{k, k, k}).Times(m) }

// Determinant is 0 if the rows span no space.
func (m Matrix) Determinant() float64 { return m[0].Dot(m[1].cross(m[2])) }

// Inverse is not finite if the determinant is 0.
func (m Matrix) Inverse() Matrix {
	cofactors := Matrix{m[1].cross(m[2]), m[2].cross(m[0]), m[0].cross(m[1])}
	return cofactors.Transposed().Scaled(1 / m.Determinant())
}
