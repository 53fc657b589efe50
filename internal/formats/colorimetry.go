package formats

import (
	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// The terms in which readers state a file's colours.
type (
	XY          = colorimetry.XY
	ToneCurve   = colorimetry.ToneCurve
	Colorimetry = colorimetry.Space
)

// These are package colorimetry's.
var (
	D65, SRGB                 = colorimetry.D65, colorimetry.SRGB
	SRGBCurve, VideoCurve     = colorimetry.SRGBCurve, colorimetry.VideoCurve
	PowerCurve, FromEndpoints = colorimetry.PowerCurve, colorimetry.FromEndpoints
)

// Describe gives the header a profile for the colours that its file states, unless they are sRGB's.
func (h *Header) Describe(c Colorimetry, isGray bool) {
	space, fitsSRGB := icc.RGB, isGray || c.HasSRGBPrimaries()
	if isGray {
		space = icc.Gray
	}
	if fitsSRGB && c.HasSRGBCurves() {
		return
	}
	profile, ok := c.Profile(isGray)
	transform, err := icc.ToSRGB(profile, space)
	if !ok || err != nil {
		h.RemarkOnColor("the gamma or the primaries that it states are impossible, and it is taken for sRGB")
		return
	}
	h.Profile, h.OnlyGamma = profile, fitsSRGB && !transform.HDR()
}

// RemarkOnColor adds to ColorRemarks.
func (h *Header) RemarkOnColor(text string) { h.ColorRemarks = append(h.ColorRemarks, text) }
