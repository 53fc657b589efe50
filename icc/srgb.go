package icc

import (
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
)

// d50 is the white of the PCS in XYZ (ICC.1 7.2.16).
var d50 = vector{0.9642, 1, 0.8249}

// srgbPrimaries has x, y and z in its rows.
var srgbPrimaries = matrix{{0.64, 0.30, 0.15}, {0.33, 0.60, 0.06}, {0.03, 0.10, 0.79}}

// xyzToSRGB returns the matrix from the PCS to linear sRGB.
func xyzToSRGB() matrix { return fromD65(srgbPrimaries).inverse() }

// fromD65 returns the matrix to the PCS from primaries whose white is D65, by the Bradford adaptation of ICC.1 Annex E.
func fromD65(primaries matrix) matrix {
	d65 := vector{0.3127 / 0.3290, 1, 0.3583 / 0.3290}
	toXYZ := primaries.times(diagonal(primaries.inverse().apply(d65)))

	cones := matrix{{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}
	from, to := cones.apply(d65), cones.apply(d50)
	gains := diagonal(vector{to[0] / from[0], to[1] / from[1], to[2] / from[2]})
	return cones.inverse().times(gains).times(cones).times(toXYZ)
}

// encodeSRGB is sRGB's curve from linear light to code values, both from 0 to 1.
func encodeSRGB(x float64) float64 {
	if x <= 0.0031308 {
		return mul(12.92, x)
	}
	return mul(1.055, exact.Pow(x, 1/2.4)) - 0.055
}

// In fixed point, light goes from 0 to white. One step is a tenth of an sRGB
// level in the shadows, and less elsewhere.
//
// sRGB's curve is steep near 0, so its spline has a piece for each octave of
// light + toe. There are eight from toe to white + toe.
const (
	toe   = 128
	white = toe<<8 - toe

	levelBits = 6 // of fraction in the spline's result
)

// octaveCode maps light + toe to a spline's argument. The exponent of a float32
// is the octave, and its mantissa the place in the octave.
func octaveCode(light int) uint16 {
	code := (math.Float32bits(float32(light+toe)) - math.Float32bits(toe)) >> (23 - pieceBits)
	return uint16(min(code, math.MaxUint16))
}

// srgbSpline maps an octaveCode to an sRGB level, with a half added for rounding.
var srgbSpline = sync.OnceValue(func() *spline {
	return fitSpline(func(piece int, t float64) float64 {
		light := mul(float64(int(toe)<<piece), 1+t) - toe
		return mul(mul(encodeSRGB(light/white), 255)+0.5, 1<<levelBits)
	})
})

// srgbLevels has the results of srgbSpline for all light.
var srgbLevels = sync.OnceValue(func() *[white + 1]byte {
	s, levels := srgbSpline(), new([white + 1]byte)
	for light := range levels {
		levels[light] = byte(s.at(octaveCode(light)) >> levelBits)
	}
	return levels
})

// srgbByRoot is encodeSRGB as a function of the square root of light, in which
// it is straight enough to be interpolated to 16 bits.
var srgbByRoot = sync.OnceValue(func() samples {
	return sample(func(root float64) float64 { return encodeSRGB(mul(root, root)) })
})

// encode16 returns the 16-bit sRGB value of linear light.
func encode16(light float32) uint16 {
	root := float32(math.Sqrt(float64(clamp(light, 0, 1))))
	return uint16(mul(srgbByRoot().at(root), math.MaxUint16) + 0.5)
}
