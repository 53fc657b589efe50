package icc

import (
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// xyzToSRGB returns the matrix from the PCS to linear sRGB.
func xyzToSRGB() matrix { return cie.Gamuts[cie.BT709].ToPCS().Inverse() }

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
