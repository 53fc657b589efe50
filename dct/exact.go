package dct

import (
	"fmt"
	"math"
)

// A Method is a way to compute a [Transform]. All give the same result, but for rounding.
type Method int

const (
	// ByMatrix multiplies by the [Matrix] on both sides, in 2 N^3 steps.
	ByMatrix Method = iota
	// ByDoubleSum follows the definition, in N^4 steps. It refuses N over 128,
	// where a picture would take minutes.
	ByDoubleSum
	// ByFFT takes N^2 log N steps, for an N that is a power of two.
	ByFFT
)

// String names the method.
func (m Method) String() string {
	if m < ByMatrix || m > ByFFT {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{"matrix", "double sum", "FFT"}[m]
}

// MaxSize is the largest N of a [Transform].
const MaxSize = 512

const maxDoubleSum = 128

// Matrix returns the n x n matrix of the orthonormal DCT-II in row order. Row u
// is the cosine of frequency u, and the inverse is the transpose.
func Matrix(n int) ([]float64, error) {
	if n < 1 || n > MaxSize {
		return nil, fmt.Errorf("dct: size %d is outside 1 to %d", n, MaxSize)
	}
	m := make([]float64, n*n)
	for u := range n {
		for x := range n {
			m[u*n+x] = norm(u, n) * math.Cos(float64((2*x+1)*u%(4*n))*math.Pi/float64(2*n))
		}
	}
	return m, nil
}

func norm(u, n int) float64 { return math.Sqrt(float64(min(u, 1)+1) / float64(n)) }

// A Transform is the exact, orthonormal DCT of N x N blocks, with no level
// shift. It holds scratch memory, so each goroutine needs its own.
type Transform struct {
	n                  int
	method             Method
	matrix, transposed []float64
	scratch            []float64
	fft                *fft
}

// NewTransform prepares a transform of size n, from 1 to [MaxSize].
func NewTransform(n int, method Method) (*Transform, error) {
	matrix, err := Matrix(n)
	switch {
	case err != nil:
		return nil, err
	case method < ByMatrix || method > ByFFT:
		return nil, fmt.Errorf("dct: unknown %v", method)
	case method == ByDoubleSum && n > maxDoubleSum:
		return nil, fmt.Errorf("dct: the double sum would take minutes at size %d; its limit is %d", n, maxDoubleSum)
	case method == ByFFT && n&(n-1) != 0:
		return nil, fmt.Errorf("dct: the FFT needs a power of two, not %d", n)
	}
	t := &Transform{n: n, method: method, matrix: matrix, transposed: make([]float64, n*n), scratch: make([]float64, n*n)}
	for i, v := range matrix {
		t.transposed[i%n*n+i/n] = v
	}
	if method == ByFFT {
		t.fft = newFFT(n)
	}
	return t, nil
}

// Forward transforms N x N samples in row order. dst may be src.
func (t *Transform) Forward(dst, src []float64) {
	t.apply(dst, src, t.matrix, t.transposed, (*fft).forward)
}

// Inverse undoes Forward. dst may be src.
func (t *Transform) Inverse(dst, src []float64) {
	t.apply(dst, src, t.transposed, t.matrix, (*fft).inverse)
}

// apply computes left * src * right.
func (t *Transform) apply(dst, src, left, right []float64, line func(f *fft, dst, src []float64)) {
	n := t.n
	if n == 0 {
		panic("dct: a Transform must come from NewTransform")
	}
	if min(len(dst), len(src)) < n*n {
		panic(fmt.Sprintf("dct: a block of size %d has %d values, but dst has %d and src has %d", n, n*n, len(dst), len(src)))
	}
	switch t.method {
	case ByMatrix:
		multiply(t.scratch, src, right, n)
		multiply(dst, left, t.scratch, n)
	case ByDoubleSum:
		for i := range t.scratch {
			sum, across := 0.0, left[i%n*n:][:n]
			for y, down := range left[i/n*n:][:n] {
				for x, v := range src[y*n:][:n] {
					sum += v * down * across[x]
				}
			}
			t.scratch[i] = sum
		}
		copy(dst, t.scratch)
	case ByFFT:
		// Each pass reads rows and writes columns, so two leave the block upright.
		for y := range n {
			line(t.fft, t.scratch[y:], src[y*n:][:n])
		}
		for y := range n {
			line(t.fft, dst[y:], t.scratch[y*n:][:n])
		}
	}
}

func multiply(dst, a, b []float64, n int) {
	clear(dst[:n*n])
	for i := range n {
		out := dst[i*n:][:n]
		for k, factor := range a[i*n:][:n] {
			if factor == 0 { // as most quantized coefficients are
				continue
			}
			for j, v := range b[k*n:][:len(out)] {
				out[j] += factor * v
			}
		}
	}
}
