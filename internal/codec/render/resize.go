package render

import (
	"math"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/resize"
)

// Fit and Cover are defined as this filter on the whole, upsampled picture. That
// picture is never made: each component goes from its own samples to the result's
// size, with weights that stand for the upsampling and the filter together.
const filter = resize.Lanczos3

// A resizer is the scaler of a picture that is resized.
type resizer struct{ across, down *resize.Axis }

func (r *resizer) needs(y int) (first, last int) { return r.down.Needs(y) }

func (r *resizer) row(s *rowScratch[uint8], src *rows[uint8], y int) []uint8 {
	first, last := r.down.Needs(y)
	s.rows = src.appendRows(s.rows[:0], first, last)
	s.resize.Row(s.buffer, r.across, r.down, y, s.rows)
	return s.buffer
}

func newResizer(p *Plan, g *geometry) resizer {
	across, down := samplingsOf(p, g)
	return resizer{
		across.axis(p.region.Min.X, p.region.Max.X, p.window[0], p.width),
		down.axis(p.region.Min.Y, p.region.Max.Y, p.window[1], p.height),
	}
}

func samplingsOf(p *Plan, g *geometry) (across, down sampling) {
	smoothX, smoothY := g.interpolated(p.smooth)
	shrink := g.plainBlockSize / g.blockSize
	return sampling{p.mcu.X, g.mcu.X * shrink, smoothX, shrink, g.firstBlock * g.blockSize, g.width},
		sampling{p.mcu.Y, g.mcu.Y * shrink, smoothY, shrink, 0, g.height}
}

// A sampling says how a component's samples lie under the pixels, in one direction.
type sampling struct {
	pixels, plain int  // in an MCU: pixels, and the samples that a plain decode has for them
	interpolated  bool // by a plain decode's upsampling
	shrink        int  // plain samples that the inverse DCT averages into one
	first, count  int  // of the samples at hand
}

// A mix gives a pixel as a weighted sum of a sample and its two neighbours.
type mix struct {
	middle  int
	weights [3]float64
}

// mixFor returns the mix for pixel x. Products are rounded explicitly, so that no CPU fuses them.
func (s *sampling) mixFor(x int) mix {
	plain := x * s.plain / s.pixels
	offset, blur := 0.0, 0.0 // from the middle of the plain sample; and the variance of the upsampling
	if s.interpolated {
		offset, blur = float64(x&1)/2-0.25, 3.0/16
	}
	if s.shrink == 1 {
		return mix{plain, [3]float64{max(-offset, 0), 1 - math.Abs(offset), max(offset, 0)}}
	}
	// Take the parabola whose means over the three samples are their values. Its
	// curvature undoes the blur of that averaging, and adds the blur of the upsampling.
	n := float64(s.shrink)
	t := (float64(plain%s.shrink)+0.5+offset)/n - 0.5
	bend := float64(t*t) + (blur-(float64(n*n)-1)/12)/float64(n*n)
	return mix{plain / s.shrink, [3]float64{(bend - t) / 2, 1 - bend, (bend + t) / 2}}
}

// axis returns the weights that spread n outputs over a window, using only the pixels from..to-1.
func (s *sampling) axis(from, to int, window interval, n int) (a *resize.Axis) {
	s.weigh(from, to, window, n, func(weights weightsFunc) { a = resize.NewAxisFunc(s.count, n, weights) })
	return a
}

// A weightsFunc returns the weights of output i, and the sample that the first is for.
type weightsFunc = func(i int) (first int, weights []float64)

// weigh hands the weights of such an axis to use, which must not keep them.
func (s *sampling) weigh(from, to int, window interval, n int, use func(weightsFunc)) {
	// Under a wide filter, pixels that share a sample can be weighed a few at a time.
	ratio := window.length / float64(n)
	memory := groupPool.Get().(*[]group)
	defer groupPool.Put(memory)
	*memory = s.groups((*memory)[:0], from, to, max(int(ratio/4), 1))
	groups := *memory
	radius, scale := float64(filter.Radius()*max(ratio, 1)), 1/max(ratio, 1)
	var weights []float64
	start := 0
	use(func(i int) (int, []float64) {
		centre := window.start + float64((float64(i)+0.5)*ratio)
		for start > 0 && groups[start].centre > centre-radius {
			start--
		}
		for start+1 < len(groups) && groups[start].centre <= centre-radius {
			start++
		}
		end := start + 1
		for end < len(groups) && groups[end].centre < centre+radius {
			end++
		}
		first := groups[start].middle - 1
		weights = append(weights[:0], make([]float64, groups[end-1].middle+2-first)...)
		for k := start; k < end; k++ {
			g := &groups[k]
			w, sum := filter.Weight(float64((g.centre-centre)*scale)), (*[3]float64)(weights[g.middle-1-first:])
			sum[0], sum[1], sum[2] = sum[0]+float64(w*g.weights[0]), sum[1]+float64(w*g.weights[1]), sum[2]+float64(w*g.weights[2])
		}
		return s.withinSamples(first-s.first, weights)
	})
}

// A group is neighbouring pixels with one middle sample, and the sum of their mixes.
type group struct {
	mix
	centre float64
	pixels int
}

var groupPool = sync.Pool{New: func() any { return new([]group) }}

// groups appends the pixels from..to-1, joined at most size at a time.
func (s *sampling) groups(groups []group, from, to, size int) []group {
	groups = slices.Grow(groups, (to-from)/min(size, max(s.pixels*s.shrink/s.plain, 1))+2)
	// The mixes repeat from MCU to MCU.
	var mixes [32]mix
	for x := range s.pixels {
		mixes[x] = s.mixFor(x)
	}
	samples := s.plain / s.shrink
	inMCU, first := from%s.pixels, from/s.pixels*samples
	for x := from; x < to; x, inMCU = x+1, inMCU+1 {
		if inMCU == s.pixels {
			inMCU, first = 0, first+samples
		}
		m := mixes[inMCU]
		m.middle += first
		if n := len(groups); n == 0 || groups[n-1].middle != m.middle || groups[n-1].pixels == size {
			groups = append(groups, group{mix{middle: m.middle}, float64(x), 0})
		}
		g := &groups[len(groups)-1]
		g.centre, g.pixels = g.centre+0.5, g.pixels+1
		for k, w := range m.weights {
			g.weights[k] += w
		}
	}
	return groups
}

// withinSamples gives the weights beyond the component's edge to the edge, which repeats there.
func (s *sampling) withinSamples(first int, weights []float64) (int, []float64) {
	if s.shrink == 1 && !s.interpolated {
		return first + 1, weights[1 : len(weights)-1] // the neighbours have no weight
	}
	for ; first < 0; first, weights = first+1, weights[1:] {
		weights[1] += weights[0]
	}
	for n := len(weights); first+n > s.count; n-- {
		weights[n-2] += weights[n-1]
		weights = weights[:n-1]
	}
	return first, weights
}
