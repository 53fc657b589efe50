package render

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/resize"
)

// Samples of more than 8 bits keep their own precision along the chain. Only the converter scales them to the picture's.

// buildDeepChain chooses the stages for them.
func (r *renderer) buildDeepChain(f *frame.Frame, o *Options) {
	p := &r.plan
	for i := range p.n {
		g := &p.components[i]
		var s scaler[uint16]
		if p.resized {
			s = newDeepResizer(p, g)
		} else {
			enlarger := &deepUpsampler{upsampler{geometry: g, mcu: p.mcu, width: p.span, smooth: p.smooth}}
			s = &cropper[uint16]{enlarger, p.region.Min.X - p.left, p.region.Min.Y, p.width}
		}
		r.deep.addComponent(deepInverse(f, i, g), s, max(p.span, p.width))
	}
	r.deep.addOutput(0, p.n, newDeepConverter(p, o))
}

// A deepUpsampler interpolates where an upsampler does, and rounds once.
type deepUpsampler struct{ upsampler }

func (u *deepUpsampler) row(s *rowScratch[uint16], src *rows[uint16], y int) []uint16 {
	if u.factor == image.Pt(1, 1) {
		return src.row(y)
	}
	first, last := u.needs(y)
	near, far := src.row(first), src.row(last)
	if y%2 == 0 {
		near, far = far, near
	}
	across, _ := u.interpolated(u.smooth)
	dst := s.buffer[:u.width]
	for x := range dst {
		i := x * u.geometry.mcu.X / u.mcu.X
		beside := i
		if across {
			beside = min(max(i+x%2*2-1, 0), len(near)-1)
		}
		dst[x] = uint16((9*uint32(near[i]) + 3*uint32(near[beside]) + 3*uint32(far[i]) + uint32(far[beside]) + 8) >> 4)
	}
	return dst
}

// A deepResizer is a resizer in 64-bit sums, since package resize has 8-bit samples.
type deepResizer struct {
	across, down []deepTaps
	most         int64
}

type deepTaps struct {
	first   int
	weights []int32 // with deepWeightBits fraction bits
}

const deepWeightBits, deepFractionBits = 28, 8

func newDeepResizer(p *Plan, g *geometry) *deepResizer {
	across, down := samplingsOf(p, g)
	return &deepResizer{
		across.deepTaps(p.region.Min.X, p.region.Max.X, p.window[0], p.width),
		down.deepTaps(p.region.Min.Y, p.region.Max.Y, p.window[1], p.height), 1<<p.bits - 1,
	}
}

// deepTaps is axis for a deepResizer.
func (s *sampling) deepTaps(from, to int, window interval, n int) (all []deepTaps) {
	s.weigh(from, to, window, n, func(weightsOf weightsFunc) {
		for i := range n {
			first, weights := weightsOf(i)
			t, sum := deepTaps{first, make([]int32, len(weights))}, 0.0
			for _, w := range weights {
				sum += w
			}
			for k, w := range weights {
				t.weights[k] = int32(math.Round(w / sum * (1 << deepWeightBits)))
			}
			all = append(all, t)
		}
	})
	return all
}

// ResizeDeep stretches a window of src over dst. Both have pixels of so many 16-bit channels, as package image stores them.
func ResizeDeep(dst, src colorspace.Plane, channels int, window resize.Window) {
	step := 2 * channels
	width, outputs := src.Width/step, dst.Width/step
	across, down := sampling{pixels: 1, plain: 1, shrink: 1, count: width}, sampling{pixels: 1, plain: 1, shrink: 1, count: src.Height}
	r := deepResizer{
		across.deepTaps(0, width, interval{window.X, window.Width}, outputs),
		down.deepTaps(0, src.Height, interval{window.Y, window.Height}, dst.Height), math.MaxUint16,
	}
	channel := rows[uint16]{samples: make([]uint16, width*src.Height), stride: width, width: width, height: src.Height, held: src.Height}
	scratch := rowScratch[uint16]{buffer: make([]uint16, outputs)}
	for at := 0; at < step; at += 2 {
		for y := range src.Height {
			from, to := src.Row(y), channel.row(y)
			for x := range to {
				to[x] = binary.BigEndian.Uint16(from[x*step+at:])
			}
		}
		for y := range dst.Height {
			to := dst.Row(y)
			for x, v := range r.row(&scratch, &channel, y) {
				binary.BigEndian.PutUint16(to[x*step+at:], v)
			}
		}
	}
}

func (r *deepResizer) needs(y int) (first, last int) {
	return r.down[y].first, r.down[y].first + len(r.down[y].weights) - 1
}

func (r *deepResizer) row(s *rowScratch[uint16], src *rows[uint16], y int) []uint16 {
	s.sums = append(s.sums[:0], make([]int64, src.width)...)
	sums, next, weights := s.sums, r.down[y].first, r.down[y].weights
	for ; len(weights) >= 4; next, weights = next+4, weights[4:] { // four rows for each pass over the sums
		a, b, c, d := src.row(next)[:len(sums)], src.row(next + 1)[:len(sums)], src.row(next + 2)[:len(sums)], src.row(next + 3)[:len(sums)]
		wa, wb, wc, wd := int64(weights[0]), int64(weights[1]), int64(weights[2]), int64(weights[3])
		for x := range sums {
			sums[x] += wa*int64(a[x]) + wb*int64(b[x]) + wc*int64(c[x]) + wd*int64(d[x])
		}
	}
	for k, w := range weights {
		for x, v := range src.row(next + k) {
			sums[x] += int64(w) * int64(v)
		}
	}
	const shift = deepWeightBits + deepFractionBits
	for x, t := range r.across {
		sum := int64(1) << (shift - 1)
		for k, w := range t.weights {
			sum += int64(w) * (s.sums[t.first+k] >> (deepWeightBits - deepFractionBits))
		}
		s.buffer[x] = uint16(min(max(sum>>shift, 0), r.most))
	}
	return s.buffer[:len(r.across)]
}
