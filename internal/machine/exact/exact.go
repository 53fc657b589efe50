// Package exact has the functions of package math whose last bits differ between CPUs, with the same bits on all.
package exact

import "math"

// Go may fuse a product with a following sum unless it is converted first.
func mul(a, b float64) float64 { return float64(a * b) }

// Pow returns x to the power y, good to 11 digits, or 0 if x is not positive.
// The result is always finite.
func Pow(x, y float64) float64 {
	if x <= 0 {
		return 0
	}
	return Exp(min(max(mul(y, Log(x)), -200), 200))
}

// Log returns the natural logarithm of a positive number.
func Log(x float64) float64 {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = m+m, e-1
	}
	// log m = 2 atanh s, with |s| < 0.172.
	s := (m - 1) / (m + 1)
	series := polynomial(mul(s, s), 2, 2.0/3, 2.0/5, 2.0/7, 2.0/9, 2.0/11, 2.0/13, 2.0/15)
	return mul(float64(e), math.Ln2) + mul(s, series)
}

// Exp returns e to the power x, which must be within 700 of 0.
func Exp(x float64) float64 {
	e := int(math.Floor(mul(x, math.Log2E) + 0.5))
	r := x - mul(float64(e), math.Ln2) // |r| < 0.347
	series := polynomial(r, 1, 1, 1.0/2, 1.0/6, 1.0/24, 1.0/120, 1.0/720, 1.0/5040, 1.0/40320, 1.0/362880, 1.0/3628800)
	return math.Ldexp(series, e)
}

// polynomial returns c[0] + c[1] x + c[2] x² and so on.
func polynomial(x float64, c ...float64) (sum float64) {
	for i := len(c) - 1; i >= 0; i-- {
		sum = mul(sum, x) + c[i]
	}
	return sum
}
