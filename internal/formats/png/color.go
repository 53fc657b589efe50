package png

import (
	"bufio"
	"compress/zlib"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata/cie"
	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// The code points of ITU-T H.273 Table 3 that a profile can stand for.
var (
	cicpCurves = map[byte]colorimetry.ToneCurve{
		1: colorimetry.VideoCurve, 4: colorimetry.PowerCurve(2.2), 5: colorimetry.PowerCurve(2.8), 6: colorimetry.VideoCurve,
		8: colorimetry.PowerCurve(1), 13: colorimetry.SRGBCurve, 14: colorimetry.VideoCurve, 15: colorimetry.VideoCurve,
	}
	cicpHDR = map[byte]colorimetry.ToneCurve{16: colorimetry.NearPQ, 18: colorimetry.NearHLG}
)

// describeColors heeds the first of cICP, iCCP, sRGB, and gAMA with cHRM (PNG, third edition, 4.3).
func (c *chunks) describeColors(s *formats.Source, h *formats.Header) {
	const unit = 100000 // of gAMA and cHRM
	isGray := c.colorType&hasColor == 0
	body := func(in formats.Span, length int64) []byte {
		if in.Length != length {
			return nil
		}
		data, _ := s.Bytes(in.Offset, length)
		return data
	}
	if cicp := body(c.cicp, 4); cicp != nil && describeByCICP(h, cicp, isGray) {
		return
	}
	if c.profile != (formats.Span{}) {
		h.Profile = inflateProfile(io.NewSectionReader(s, c.profile.Offset, c.profile.Length))
		return
	}
	if c.isSRGB {
		return
	}
	colors := colorimetry.SRGB
	if gamma := body(c.gamma, 4); gamma != nil && be.Uint32(gamma) != 0 {
		curve := colorimetry.PowerCurve(unit / float64(be.Uint32(gamma)))
		colors.Curves = [3]colorimetry.ToneCurve{curve, curve, curve}
	}
	if p := body(c.chromaticities, 32); p != nil {
		point := func(at int) cie.XY {
			return cie.XY{float64(be.Uint32(p[at:])) / unit, float64(be.Uint32(p[at+4:])) / unit}
		}
		colors.White, colors.Primaries = point(0), [3]cie.XY{point(8), point(16), point(24)}
	}
	h.Describe(colors, isGray)
}

// describeByCICP reports whether the chunk could be used, and remarks on it if not.
func describeByCICP(h *formats.Header, cicp []byte, isGray bool) bool {
	const unspecified = 2
	primaries, transfer, isRGB, isFullRange := cicp[0], cicp[1], cicp[2] == 0, cicp[3] == 1
	gamut, knowsPrimaries := cie.Gamuts[primaries]
	colors := colorimetry.Space{Gamut: gamut}
	curve, knowsCurve := cicpCurves[transfer]
	standIn, isHDR := cicpHDR[transfer]
	if isHDR {
		curve, knowsCurve, colors.CICP = standIn, true, [4]byte(cicp)
	}
	switch {
	case !isFullRange && !isHDR:
		h.RemarkOnColor("its samples have video's narrow range (cICP), which is not stretched, so colours will be off")
	case primaries == unspecified && transfer == unspecified:
	case !knowsPrimaries || !knowsCurve || !isRGB:
		h.RemarkOnColor(fmt.Sprintf("its colour space (cICP %d/%d/%d) is not known, so colours may be off", primaries, transfer, cicp[2]))
	default:
		colors.Curves = [3]colorimetry.ToneCurve{curve, curve, curve}
		h.Describe(colors, isGray)
		return true
	}
	return false
}

// inflateProfile unpacks an iCCP chunk: a name that ends in zero, a method, and
// zlib data. A damaged one gives an empty profile, which suits no output.
func inflateProfile(chunk io.Reader) []byte {
	r := bufio.NewReader(chunk)
	if _, err := r.ReadSlice(0); err != nil {
		return []byte{}
	}
	if method, err := r.ReadByte(); err != nil || method != 0 {
		return []byte{}
	}
	if z, err := zlib.NewReader(r); err == nil {
		if profile, err := io.ReadAll(io.LimitReader(z, formats.MaxProfile)); err == nil {
			return profile
		}
	}
	return []byte{}
}
