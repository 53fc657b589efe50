package metrics

import (
	"image"
	"math"
)

// SSIM returns the structural similarity of Wang, Bovik, Sheikh and Simoncelli
// (2004) on unrounded luminance: 1 for identical pictures. It is the mean over
// all 11x11 Gaussian windows, of deviation 1.5, that lie inside the picture; for
// a smaller picture the window shrinks.
func SSIM(a, b image.Image) (float64, error) {
	p, q, err := readPair(a, b)
	if err != nil {
		return 0, err
	}
	across, down := gaussian(min(11, p.Width)), gaussian(min(11, p.Height))
	cols := p.Width - len(across) + 1
	row, recent := make([]moments, p.Width), make([]moments, cols*len(down)) // a ring of blurred rows
	rowA, rowB := p.Pixels(), q.Pixels()
	sum := 0.0
	for y := range p.Height {
		s, t := rowA(y), rowB(y)
		for x := range row {
			u, v := luminance(s[4*x:]), luminance(t[4*x:])
			row[x] = moments{u, v, u*u + v*v, u * v}
		}
		for x := range cols {
			var m moments
			for i, w := range across {
				m = m.plus(w, row[x+i])
			}
			recent[x*len(down)+y%len(down)] = m
		}
		for x := 0; x < cols && y+1 >= len(down); x++ {
			var m moments
			for i, w := range down {
				m = m.plus(w, recent[x*len(down)+(y+1+i)%len(down)])
			}
			sum += m.similarity()
		}
	}
	return sum / float64(cols) / float64(p.Height-len(down)+1), nil
}

func luminance(p []byte) float64 {
	return 0.299*float64(p[0]) + 0.587*float64(p[1]) + 0.114*float64(p[2])
}

func gaussian(n int) []float64 {
	weights, sum := make([]float64, n), 0.0
	for i := range weights {
		d := float64(i) - float64(n-1)/2
		weights[i] = math.Exp(-d * d / (2 * 1.5 * 1.5))
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}

// moments are the local means of both pictures, of their squares, and of their product.
type moments struct{ u, v, squares, product float64 }

func (m moments) plus(w float64, o moments) moments {
	return moments{m.u + w*o.u, m.v + w*o.v, m.squares + w*o.squares, m.product + w*o.product}
}

func (m moments) similarity() float64 {
	const c1, c2 = 0.01 * 255 * 0.01 * 255, 0.03 * 255 * 0.03 * 255
	means := m.u*m.u + m.v*m.v
	return (2*m.u*m.v + c1) * (2*(m.product-m.u*m.v) + c2) / ((means + c1) * (m.squares - means + c2))
}
