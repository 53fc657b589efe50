package formats

import (
	"math"

	"github.com/jpegkit/jpegkit/icc"
)

// XY is a chromaticity of CIE 1931.
type XY = [2]float64

// A ToneCurve takes a sample v to light: (a*v + b)^gamma from d on, and c*v below (ICC.1 10.18, type 3).
type ToneCurve struct{ gamma, a, b, c, d float64 }

// PowerCurve returns a plain gamma.
func PowerCurve(gamma float64) ToneCurve { return ToneCurve{gamma: gamma, a: 1} }

// Colorimetry is what a file without a profile says of its colours.
type Colorimetry struct {
	Primaries [3]XY
	White     XY
	Curves    [3]ToneCurve
}

// The usual colours. VideoCurve is that of ITU-R BT.709.
var (
	VideoCurve = ToneCurve{1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081}
	D65        = XY{0.3127, 0.3290}
	SRGBCurve  = ToneCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}
	SRGB       = Colorimetry{[3]XY{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}, D65, [3]ToneCurve{SRGBCurve, SRGBCurve, SRGBCurve}}
)

func isNear(p, q XY) bool { return math.Abs(p[0]-q[0]) < 0.002 && math.Abs(p[1]-q[1]) < 0.002 }

func (c *Colorimetry) hasSRGBPrimaries() bool {
	p, q := c.Primaries, SRGB.Primaries
	return isNear(c.White, D65) && isNear(p[0], q[0]) && isNear(p[1], q[1]) && isNear(p[2], q[2])
}

// hasSRGBCurves counts a gamma of 2.2, which programs write when they mean sRGB.
func (c *Colorimetry) hasSRGBCurves() bool {
	for _, curve := range c.Curves {
		if curve != SRGBCurve && (curve.d != 0 || math.Abs(curve.gamma-2.2) > 0.03) {
			return false
		}
	}
	return true
}

// Describe gives the header a profile for the colours that its file states, unless they are sRGB's.
func (h *Header) Describe(c Colorimetry, isGray bool) {
	space, fitsSRGB := icc.RGB, isGray || c.hasSRGBPrimaries()
	if isGray {
		space = icc.Gray
	}
	if fitsSRGB && c.hasSRGBCurves() {
		return
	}
	profile, ok := c.profile(isGray)
	if _, err := icc.ToSRGB(profile, space); !ok || err != nil {
		h.RemarkOnColor("the gamma or the primaries that it states are impossible, and it is taken for sRGB")
		return
	}
	h.Profile, h.OnlyGamma = profile, fitsSRGB
}

// RemarkOnColor adds to ColorRemarks.
func (h *Header) RemarkOnColor(text string) { h.ColorRemarks = append(h.ColorRemarks, text) }

// FromEndpoints returns sRGB with other primaries, given in XYZ. It fails if they span no space.
func FromEndpoints(primaries [3][3]float64) (Colorimetry, bool) {
	c, endpoints := SRGB, matrix{primaries[0], primaries[1], primaries[2]}
	if math.Abs(endpoints.determinant()) < 1e-3 {
		return c, false
	}
	sum := func(v vector) float64 { return v[0] + v[1] + v[2] }
	chromaticity := func(v vector) XY { return XY{v[0] / sum(v), v[1] / sum(v)} }
	for i, endpoint := range endpoints {
		c.Primaries[i] = chromaticity(endpoint)
		// Endpoints in XYZ add up to white. Many are only chromaticities, whose parts add up to 1.
		if math.Abs(sum(endpoint)-1) > 0.01 {
			c.White = chromaticity(endpoints.apply(vector{1, 1, 1}))
		}
	}
	return c, true
}
