// Package colorimetry turns colours that a file states without a profile into an ICC profile.
package colorimetry

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// A ToneCurve takes a sample v to light: (a*v + b)^gamma from d on, and c*v below (ICC.1 10.18, type 3).
type ToneCurve struct{ gamma, a, b, c, d float64 }

// PowerCurve returns a plain gamma.
func PowerCurve(gamma float64) ToneCurve { return ToneCurve{gamma: gamma, a: 1} }

// Space is what a file without a profile says of its colours.
type Space struct {
	cie.Gamut
	Curves [3]ToneCurve
	// CICP, unless zero, has the four code points of ITU-T H.273. Readers that know them prefer them.
	CICP [4]byte
	// Name is the profile's, in ASCII. It may be empty.
	Name string
}

// The usual colours. VideoCurve is that of ITU-R BT.709.
var (
	VideoCurve = ToneCurve{1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081}
	SRGBCurve  = ToneCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}
	SRGB       = Space{Gamut: cie.Gamuts[cie.BT709], Curves: [3]ToneCurve{SRGBCurve, SRGBCurve, SRGBCurve}}

	adobeCurve = PowerCurve(563.0 / 256)
	AdobeRGB   = Space{
		Gamut:  cie.Gamut{Primaries: [3]cie.XY{{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}, White: cie.D65},
		Curves: [3]ToneCurve{adobeCurve, adobeCurve, adobeCurve},
		Name:   "Compatible with Adobe RGB (1998)",
	}
)

// These stand in for PQ and HLG where CICP is not read. They are near them in the midtones, and clip at paper white.
var (
	NearPQ  = ToneCurve{gamma: 4.6, a: 1 / 0.58}
	NearHLG = ToneCurve{gamma: 3, a: 1 / 0.75}
)

func isNear(p, q cie.XY) bool { return math.Abs(p[0]-q[0]) < 0.002 && math.Abs(p[1]-q[1]) < 0.002 }

// HasSRGBPrimaries looks at the white too.
func (c *Space) HasSRGBPrimaries() bool {
	p, q := c.Primaries, SRGB.Primaries
	return isNear(c.White, cie.D65) && isNear(p[0], q[0]) && isNear(p[1], q[1]) && isNear(p[2], q[2])
}

// HasSRGBCurves counts a gamma of 2.2, which programs write when they mean sRGB.
func (c *Space) HasSRGBCurves() bool {
	for _, curve := range c.Curves {
		if curve != SRGBCurve && (curve.d != 0 || math.Abs(curve.gamma-2.2) > 0.03) {
			return false
		}
	}
	return true
}

// FromEndpoints returns sRGB with other primaries, given in XYZ. It fails if they span no space.
func FromEndpoints(primaries [3][3]float64) (Space, bool) {
	c, endpoints := SRGB, cie.Matrix{primaries[0], primaries[1], primaries[2]}
	if math.Abs(endpoints.Determinant()) < 1e-3 {
		return c, false
	}
	sum := func(v cie.Vector) float64 { return v[0] + v[1] + v[2] }
	chromaticity := func(v cie.Vector) cie.XY { return cie.XY{v[0] / sum(v), v[1] / sum(v)} }
	for i, endpoint := range endpoints {
		c.Primaries[i] = chromaticity(endpoint)
		// Endpoints in XYZ add up to white. Many are only chromaticities, whose parts add up to 1.
		if math.Abs(sum(endpoint)-1) > 0.01 {
			c.White = chromaticity(endpoints.Transposed().Apply(cie.Vector{1, 1, 1}))
		}
	}
	return c, true
}
