package icc

import (
	"math"
	"sync"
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

// A chunk is as many colours as go through a pipeline at a time.
type chunk [256]colour

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// convert takes rows of one length through a pipeline that ends in linear sRGB.
func (p pipeline) convert(dst, src []byte, space Space) {
	buffer := chunks.Get().(*chunk)
	defer chunks.Put(buffer)
	levels := srgbLevels()
	level := func(light float32) byte { return levels[int(mul(clamp(light, 0, 1), white)+0.5)] }
	unit := func(b byte) float32 { return mul(float32(b), 1.0/255) }
	for len(src) > 0 {
		colours := buffer[:min(len(buffer), len(src)/4)]
		for i := range colours {
			in, c := (*[4]byte)(src[4*i:]), &colours[i]
			c[0], c[1], c[2], c[3] = unit(in[0]), unit(in[1]), unit(in[2]), unit(in[3])
		}
		p.apply(colours)
		for i := range colours {
			out, c := (*[4]byte)(dst[4*i:]), &colours[i]
			out[0], out[1], out[2], out[3] = level(c[0]), level(c[1]), level(c[2]), src[4*i+3]
			if space == CMYK {
				out[3] = 0xFF
			}
		}
		dst, src = dst[4*len(colours):], src[4*len(colours):]
	}
}

// A curveStage has a curve for each channel.
type curveStage []samples

func (s curveStage) apply(colours []colour) {
	for channel, curve := range s {
		for i := range colours {
			x := &colours[i][channel]
			*x = curve.at(*x)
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
	whiteX, whiteZ := float32(d50[0]), float32(d50[2])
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

// A gridStage interpolates in a colour lookup table, the CLUT of ICC.1 10.12.3.
type gridStage struct {
	points  []int // along each input
	strides []int // in values; the first input varies least rapidly
	values  []uint16
}

// gridPadding follows a grid's values, so that four can be read at any point.
const gridPadding = 1

func (g *gridStage) apply(colours []colour) {
	for i := range colours {
		c := &colours[i]
		var t colour
		origin := 0
		for input, n := range g.points {
			var interval int
			interval, t[input] = locate(c[input], n)
			origin += interval * g.strides[input]
		}
		var weights colour
		var corners [4]int
		switch len(g.points) {
		case 1:
			weights, corners = colour{1 - t[0], t[0]}, [4]int{0, g.strides[0]}
		case 3:
			tetrahedron(&weights, &corners, t[:3], g.strides)
		case 4:
			tetrahedron(&weights, &corners, t[1:], g.strides[1:])
		}
		*c = colour{}
		if len(g.points) < 4 {
			g.add(c, origin, &corners, &weights, 1)
			continue
		}
		// Linear in the first of four inputs, as Little CMS is.
		g.add(c, origin, &corners, &weights, 1-t[0])
		g.add(c, origin+g.strides[0], &corners, &weights, t[0])
	}
}

// tetrahedron finds the four corners of a cube that surround the point t, and
// their weights. They lie on the path that takes the axes in the order of t.
func tetrahedron(weights *colour, corners *[4]int, t []float32, strides []int) {
	a, b, c := t[0], t[1], t[2]
	first, second, third := strides[0], strides[1], strides[2]
	if a < b {
		a, b, first, second = b, a, second, first
	}
	if b < c {
		b, c, second, third = c, b, third, second
	}
	if a < b {
		a, b, first, second = b, a, second, first
	}
	weights[0], weights[1], weights[2], weights[3] = 1-a, a-b, b-c, c
	corners[1], corners[2], corners[3] = first, first+second, first+second+third
}

// add adds a share of the corners' weighted sum to c.
func (g *gridStage) add(c *colour, origin int, corners *[4]int, weights *colour, share float32) {
	var s0, s1, s2, s3 float32
	for i, corner := range corners {
		v, w := (*[4]uint16)(g.values[origin+corner:]), weights[i]
		s0 += mul(w, float32(v[0]))
		s1 += mul(w, float32(v[1]))
		s2 += mul(w, float32(v[2]))
		s3 += mul(w, float32(v[3]))
	}
	share = mul(share, 1.0/math.MaxUint16)
	c[0] += mul(share, s0)
	c[1] += mul(share, s1)
	c[2] += mul(share, s2)
	c[3] += mul(share, s3)
}
