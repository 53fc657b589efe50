package dct

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// An fft computes one-dimensional DCTs by Makhoul's method. With the even
// samples first and the odd ones after them in reverse, the DCT is the real part
// of the Fourier transform, turned by a quarter of a sample's phase.
type fft struct {
	roots  []complex128 // of unity
	turns  []complex128 // the quarter phases, times the norm
	sample []int        // at each place of the reordered sequence
	values []complex128
}

func newFFT(n int) *fft {
	f := &fft{values: make([]complex128, n)}
	for k := range n {
		f.roots = append(f.roots, cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n)))
		f.turns = append(f.turns, cmplx.Rect(norm(k, n), -math.Pi*float64(k)/float64(2*n)))
		f.sample = append(f.sample, min(2*k, 2*(n-k)-1))
	}
	return f
}

// forward reads a row, and writes a column of an n x n block.
func (f *fft) forward(column, row []float64) {
	for i, x := range f.sample {
		f.values[f.reversed(i)] = complex(row[x], 0)
	}
	f.butterflies()
	for k, v := range f.values {
		column[k*len(row)] = real(v * f.turns[k])
	}
}

// inverse is forward's steps transposed. The Fourier matrix is symmetric.
func (f *fft) inverse(column, row []float64) {
	for k, c := range row {
		f.values[f.reversed(k)] = complex(c*real(f.turns[k]), c*imag(f.turns[k]))
	}
	f.butterflies()
	for i, x := range f.sample {
		column[x*len(row)] = real(f.values[i])
	}
}

func (f *fft) reversed(i int) int {
	return int(bits.Reverse16(uint16(i)) >> (17 - bits.Len(uint(len(f.values)))))
}

// butterflies is the radix-2 FFT of values that are in bit-reversed order.
func (f *fft) butterflies() {
	n := len(f.values)
	for half, step := 1, n/2; half < n; half, step = 2*half, step/2 {
		for start := 0; start < n; start += 2 * half {
			low, high := f.values[start:][:half], f.values[start+half:][:half]
			for i := range low {
				t := high[i] * f.roots[i*step]
				low[i], high[i] = low[i]+t, low[i]-t
			}
		}
	}
}
