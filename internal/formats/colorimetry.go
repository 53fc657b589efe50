package imagefile

import (
	"math"

	"github.com/jpegkit/jpegkit/icc"
)

// xy is a chromaticity of CIE 1931.
type xy [2]float64

// A toneCurve takes a sample v to light: (a*v + b)^gamma from d on, and c*v below (ICC.1 10.18, type 3).
type toneCurve struct{ gamma, a, b, c, d float64 }

func powerCurve(gamma float64) toneCurve { return toneCurve{gamma: gamma, a: 1} }

// colorimetry is what a file without a profile says of its colours.
type colorimetry struct {
	primaries [3]xy
	white     xy
	curves    [3]toneCurve
}

var (
	d65        = xy{0.3127, 0.3290}
	srgbCurve  = toneCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}
	srgbColors = colorimetry{[3]xy{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}, d65, [3]toneCurve{srgbCurve, srgbCurve, srgbCurve}}
)

func (p xy) isNear(q xy) bool { return math.Abs(p[0]-q[0]) < 0.002 && math.Abs(p[1]-q[1]) < 0.002 }

func (c *colorimetry) hasSRGBPrimaries() bool {
	p, q := c.primaries, srgbColors.primaries
	return c.white.isNear(d65) && p[0].isNear(q[0]) && p[1].isNear(q[1]) && p[2].isNear(q[2])
}

// hasSRGBCurves counts a gamma of 2.2, which programs write when they mean sRGB.
func (c *colorimetry) hasSRGBCurves() bool {
	for _, curve := range c.curves {
		if curve != srgbCurve && (curve.d != 0 || math.Abs(curve.gamma-2.2) > 0.03) {
			return false
		}
	}
	return true
}

// describe gives the picture a profile for its colours, unless they are sRGB's.
// If only the curve differs, it converts the picture: that loses no colour, and
// linear light in the 8 bits of a JPEG would lose the shadows. Exact samples get the profile.
func (f *File) describe(c colorimetry, isGray bool) {
	space, fitsSRGB := icc.RGB, isGray || c.hasSRGBPrimaries()
	if isGray {
		space = icc.Gray
	}
	if fitsSRGB && c.hasSRGBCurves() {
		return
	}
	profile, ok := c.profile(isGray)
	transform, err := icc.ToSRGB(profile, space)
	if !ok || err != nil {
		f.remark("the gamma or the primaries that it states are impossible, and it is taken for sRGB")
		return
	}
	if fitsSRGB && !f.exact && f.load() == nil {
		if m, err := transform.Image(f.Image); err == nil {
			f.Image = m
			f.remark("its samples are converted from the gamma that it states to sRGB")
			return
		}
	}
	f.Metadata.ICC = profile
}
