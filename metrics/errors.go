package metrics

import (
	"image"
	"math"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// ErrorStats sums up the absolute errors, in levels, of some pixels' R, G and B.
// All are 0 if there are no such pixels.
type ErrorStats struct {
	Pixels int     `json:"pixels"`
	Mean   float64 `json:"mean"`
	RMS    float64 `json:"rms"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
}

// edgeStep is the least step in luminance that counts as an edge.
const edgeStep = 32

// Errors returns the errors of all pixels, and of those on the original's edges,
// where machine vision takes its measurements. An edge pixel has at least the
// Sobel gradient of a step of 32 levels in luminance.
func Errors(original, changed image.Image) (all, edges ErrorStats, err error) {
	p, q, err := readPair(original, changed)
	if err != nil {
		return all, edges, err
	}
	luma := lumaOf(&p)
	var counts [2][256]int // off and on edges
	rowA, rowB := p.Pixels(), q.Pixels()
	for y := range p.Height {
		s, t := rowA(y), rowB(y)
		rows := [3][]byte{luma.Row(max(y-1, 0)), luma.Row(y), luma.Row(min(y+1, p.Height-1))}
		for x := range p.Width {
			tally := &counts[0]
			if isEdge(&rows, x) {
				tally = &counts[1]
			}
			for i := 4 * x; i < 4*x+3; i++ {
				tally[max(s[i], t[i])-min(s[i], t[i])]++
			}
		}
	}
	for size, n := range counts[1] {
		counts[0][size] += n
	}
	return statsOf(&counts[0]), statsOf(&counts[1]), nil
}

func lumaOf(src *raster.Source) colorspace.Plane {
	luma, scratch := colorspace.NewPlane(src.Width, src.Height), make([]byte, 4*src.Width)
	for y := range src.Height {
		src.Luma(luma.Row(y), y, scratch)
	}
	return luma
}

func isEdge(rows *[3][]byte, x int) bool {
	left, right := max(x-1, 0), min(x+1, len(rows[0])-1)
	column := func(x int) int { return int(rows[0][x]) + 2*int(rows[1][x]) + int(rows[2][x]) }
	rise := func(x int) int { return int(rows[2][x]) - int(rows[0][x]) }
	across, down := column(right)-column(left), rise(left)+2*rise(x)+rise(right)
	return across*across+down*down >= 4*edgeStep*4*edgeStep
}

func statsOf(counts *[256]int) (s ErrorStats) {
	samples := 0
	for size, n := range counts {
		if n == 0 {
			continue
		}
		s.Max = float64(size)
		if samples == 0 {
			s.Min = s.Max
		}
		samples, s.Mean, s.RMS = samples+n, s.Mean+float64(size)*float64(n), s.RMS+float64(size*size)*float64(n)
	}
	if samples > 0 {
		s.Pixels, s.Mean, s.RMS = samples/3, s.Mean/float64(samples), math.Sqrt(s.RMS/float64(samples))
	}
	return s
}
