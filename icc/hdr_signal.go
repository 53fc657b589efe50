package icc

import (
	"slices"
	"strings"
	"unicode"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// The code points of ITU-T H.273 Table 3 that HDR uses.
const (
	transferPQ  = 16
	transferHLG = 18
)

// An hdrSignal is what a profile for PQ or HLG stands for. Its own curves and
// tables end at white, so they either darken the picture or clip it.
type hdrSignal struct {
	transfer byte
	toXYZ    matrix
	isNarrow bool // black is 16 and white 235, out of 256
}

// readHDR returns nil unless the profile is for PQ or HLG. Its cicp tag decides. Profiles from
// before that tag are known by their name, or by the curve of their model, which may be nil.
func readHDR(f file, m *model) *hdrSignal {
	if f.space() == CMYK {
		return nil
	}
	s, primaries := new(hdrSignal), byte(0)
	if tag, err := f.tag("cicp"); err == nil && string(tag[:4]) == "cicp" {
		primaries, s.transfer, s.isNarrow = tag[8], tag[9], tag[11] == 0
	} else if s.transfer = transferByName(f.description()); s.transfer == 0 && m != nil {
		s.transfer = transferByCurve(m.gray)
	}
	if s.transfer != transferPQ && s.transfer != transferHLG {
		return nil
	}
	colorants, err := readColorants(f)
	switch stated, isKnown := cie.Gamuts[primaries]; {
	case isKnown:
		s.toXYZ = stated.ToPCS()
	case err == nil:
		s.toXYZ = colorants
	case strings.Contains(f.description(), "P3"):
		s.toXYZ = cie.Gamuts[cie.DisplayP3].ToPCS()
	default:
		s.toXYZ = cie.Gamuts[cie.BT2020].ToPCS()
	}
	return s
}

// transferByName wants a standard's name too, since PQ and HLG may stand for other things.
func transferByName(name string) byte {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	switch {
	case !slices.ContainsFunc([]string{"2100", "2084", "2020", "P3"}, func(s string) bool { return strings.Contains(name, s) }):
	case slices.Contains(words, "PQ"):
		return transferPQ
	case slices.Contains(words, "HLG"):
		return transferHLG
	}
	return 0
}

// transferByCurve takes the luminance of grays. PQ is tried only up to 92 nits, since some profiles clip above.
func transferByCurve(gray func(float64) float64) byte {
	follows := func(curve func(float64) float64, signals ...float64) bool {
		ratios := make([]float64, len(signals))
		for i, x := range signals {
			ratios[i] = gray(x) / curve(x)
		}
		return slices.Min(ratios) > mul(0.93, slices.Max(ratios))
	}
	hlgDisplay := func(x float64) float64 { return exact.Pow(hlgScene(x), hlgGamma) }
	switch {
	case follows(pqNits, 0.2, 0.3, 0.4, 0.5):
		return transferPQ
	case follows(hlgScene, 0.2, 0.35, 0.5, 0.7, 0.9), follows(hlgDisplay, 0.2, 0.35, 0.5, 0.7, 0.9):
		return transferHLG
	}
	return 0
}
