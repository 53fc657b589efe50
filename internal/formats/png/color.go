package imagefile

import (
	"fmt"
	"io"
)

// The code points of ITU-T H.273, Tables 2 and 3, that a profile can stand for.
var (
	illuminantC = xy{0.310, 0.316}
	smpte170    = [3]xy{{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}}
	p3          = [3]xy{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}
	videoCurve  = toneCurve{1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081}

	cicpPrimaries = map[byte]colorimetry{
		1:  srgbColors,
		4:  {primaries: [3]xy{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}, white: illuminantC},
		5:  {primaries: [3]xy{{0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}}, white: d65},
		6:  {primaries: smpte170, white: d65},
		7:  {primaries: smpte170, white: d65},
		8:  {primaries: [3]xy{{0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}}, white: illuminantC},
		9:  {primaries: [3]xy{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}, white: d65},
		11: {primaries: p3, white: xy{0.314, 0.351}},
		12: {primaries: p3, white: d65},
		22: {primaries: [3]xy{{0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}}, white: d65},
	}
	cicpCurves = map[byte]toneCurve{
		1: videoCurve, 4: powerCurve(2.2), 5: powerCurve(2.8), 6: videoCurve,
		8: powerCurve(1), 13: srgbCurve, 14: videoCurve, 15: videoCurve,
	}
	cicpHDR = map[byte]string{16: "PQ", 18: "HLG"}
)

// describeColors heeds the first of cICP, iCCP, sRGB, and gAMA with cHRM (PNG, third edition, 4.3).
func (c *pngChunks) describeColors(s *source, f *File) {
	const unit = 100000 // of gAMA and cHRM
	body := func(in span, length int64) []byte {
		if in.length != length {
			return nil
		}
		data, _ := s.bytes(in.offset, length)
		return data
	}
	if cicp := body(c.cicp, 4); cicp != nil && f.describeByCICP(cicp, c.isGray) {
		return
	}
	if c.profile != (span{}) {
		f.Metadata.ICC = inflateProfile(io.NewSectionReader(s, c.profile.offset, c.profile.length))
		return
	}
	if c.isSRGB {
		return
	}
	colors := srgbColors
	if gamma := body(c.gamma, 4); gamma != nil && be.Uint32(gamma) != 0 {
		curve := powerCurve(unit / float64(be.Uint32(gamma)))
		colors.curves = [3]toneCurve{curve, curve, curve}
	}
	if p := body(c.chromaticities, 32); p != nil {
		point := func(at int) xy { return xy{float64(be.Uint32(p[at:])) / unit, float64(be.Uint32(p[at+4:])) / unit} }
		colors.white, colors.primaries = point(0), [3]xy{point(8), point(16), point(24)}
	}
	f.describe(colors, c.isGray)
}

// describeByCICP reports whether the chunk could be used, and remarks on it if not.
func (f *File) describeByCICP(cicp []byte, isGray bool) bool {
	const unspecified = 2
	primaries, transfer, isRGB, isFullRange := cicp[0], cicp[1], cicp[2] == 0, cicp[3] == 1
	colors, knowsPrimaries := cicpPrimaries[primaries]
	curve, knowsCurve := cicpCurves[transfer]
	switch {
	case cicpHDR[transfer] != "":
		f.remark("it is HDR with the " + cicpHDR[transfer] + " transfer function (cICP), which is not converted, so colours will be off")
	case !isFullRange:
		f.remark("its samples have video's narrow range (cICP), which is not stretched, so colours will be off")
	case primaries == unspecified && transfer == unspecified:
	case !knowsPrimaries || !knowsCurve || !isRGB:
		f.remark(fmt.Sprintf("its colour space (cICP %d/%d/%d) is not known, so colours may be off", primaries, transfer, cicp[2]))
	default:
		colors.curves = [3]toneCurve{curve, curve, curve}
		f.describe(colors, isGray)
		return true
	}
	return false
}
