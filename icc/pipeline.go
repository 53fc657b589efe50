package icc

import (
	"sync"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// A colour has up to four channels.
type colour [4]float32

// A stage changes colours in place.
type stage interface{ apply(colours []colour) }

// A pipeline is stages in order. It can express any profile, in floating point.
type pipeline []stage

func (p pipeline) apply(colours []colour) {
	for _, s := range p {
		s.apply(colours)
	}
}

func (p pipeline) at(c colour) colour {
	one := []colour{c}
	p.apply(one)
	return one[0]
}

// gray returns a weighted sum of what equal channels become.
func (p pipeline) gray(weights vector) func(float64) float64 {
	return func(x float64) float64 {
		c := p.at(colour{float32(x), float32(x), float32(x)})
		return weights.Dot(vector{float64(c[0]), float64(c[1]), float64(c[2])})
	}
}

// A chunk is as many colours as go through a pipeline at a time.
type chunk [256]colour

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// convert takes rows of one length through a pipeline that ends in linear sRGB.
func (p pipeline) convert(dst, src []byte, space Space) {
	buffer := chunks.Get().(*chunk)
	defer chunks.Put(buffer)
	levels := srgbLevels()
	level := func(light float32) byte { return levels[int(mul(min(max(light, 0), 1), white)+0.5)] }
	unit := func(b byte) float32 { return mul(float32(b), 1.0/255) }
	var runs [len(buffer)]int // in bytes
	for len(src) > 0 {
		// A run of equal pixels is converted once. Drawings and print have many.
		n, at := 0, 0
		for ; n < len(buffer) && at < len(src); n++ {
			in, start := [4]byte(src[at:]), at
			for at += 4; at < len(src) && [4]byte(src[at:]) == in; {
				at += 4
			}
			buffer[n], runs[n] = colour{unit(in[0]), unit(in[1]), unit(in[2]), unit(in[3])}, at-start
		}
		p.apply(buffer[:n])
		for i, run := range runs[:n] {
			c := &buffer[i]
			out := [4]byte{level(c[0]), level(c[1]), level(c[2]), src[3]}
			if space == CMYK {
				out[3] = 0xFF
			}
			for k := 0; k < run; k += 4 {
				*(*[4]byte)(dst[k:]) = out
			}
			dst, src = dst[run:], src[run:]
		}
	}
}

// A curveStage has a curve for each channel.
type curveStage []samples

func (s curveStage) apply(colours []colour) {
	for channel, curve := range s {
		for i := range colours {
			x := &colours[i][channel]
			interval, t := locate(*x, len(curve))
			*x = between(curve[interval], curve[interval+1], t) // curve.at, which is too big to inline
		}
	}
}

// A matrixStage has three rows of three weights and an offset.
type matrixStage [3][4]float32

func newMatrixStage(m matrix, offset vector) *matrixStage {
	s := new(matrixStage)
	for i, row := range m {
		s[i] = [4]float32{float32(row[0]), float32(row[1]), float32(row[2]), float32(offset[i])}
	}
	return s
}

func (s *matrixStage) apply(colours []colour) {
	for i := range colours {
		c := &colours[i]
		x, y, z := c[0], c[1], c[2]
		c[0] = mul(s[0][0], x) + mul(s[0][1], y) + mul(s[0][2], z) + s[0][3]
		c[1] = mul(s[1][0], x) + mul(s[1][1], y) + mul(s[1][2], z) + s[1][3]
		c[2] = mul(s[2][0], x) + mul(s[2][1], y) + mul(s[2][2], z) + s[2][3]
	}
}

// A labStage takes L*, a* and b* to XYZ (ICC.1 Annex A).
type labStage struct{}

func (labStage) apply(colours []colour) {
	whiteX, whiteZ := float32(cie.D50[0]), float32(cie.D50[2])
	for i := range colours {
		c := &colours[i]
		y := mul(c[0]+16, 1.0/116)
		x, z := y+mul(c[1], 1.0/500), y-mul(c[2], 1.0/200)
		c[0], c[1], c[2] = mul(labCube(x), whiteX), labCube(y), mul(labCube(z), whiteZ)
	}
}

// labCube undoes Lab's cube root, which is a straight line near 0.
func labCube(x float32) float32 {
	if x > 6.0/29 {
		return mul(mul(x, x), x)
	}
	return mul(x-4.0/29, 108.0/841)
}
