package formats

import (
	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// Describe gives the header a profile for the colours that its file states, unless they are sRGB's.
func (h *Header) Describe(c colorimetry.Space, isGray bool) {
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
