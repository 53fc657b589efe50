package gainmap

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

func isApples(properties map[string][]string) bool {
	return properties["HDRGainMapVersion"] != nil || slices.Contains(properties["AuxiliaryImageType"], "urn:com:apple:photo:2020:aux:hdrgainmap")
}

// readApple translates a map whose gain is 1 + (H - 1) g^1.961, as Skia has it, for a headroom H.
func readApple(properties map[string][]string, baseEXIF []byte) (p Parameters, err error) {
	const exponent = 1.961
	stops := appleStops(properties, baseEXIF)
	if !(stops > 0 && stops <= mostStops) {
		return p, errors.New("it states no headroom")
	}
	c, headroom := Channel{Max: stops, Gamma: 1}, exact.Pow(2, stops)
	p = Parameters{AlternateHeadroom: stops, Channels: [3]Channel{c, c, c}, Levels: new([256]uint8)}
	for g := range p.Levels {
		gain := 1 + float64((headroom-1)*exact.Pow(float64(g)/255, exponent))
		p.Levels[g] = level(min(max(exact.Log(gain)/math.Ln2/stops, 0), 1))
	}
	return p, nil
}

// appleStops returns the headroom that newer maps state, or else that of the maker note's two numbers.
func appleStops(properties map[string][]string, baseEXIF []byte) float64 {
	for _, text := range properties["HDRGainMapHeadroom"] {
		if linear, err := strconv.ParseFloat(text, 64); err == nil && linear > 1 && linear <= 1<<32 {
			return exact.Log(linear) / math.Ln2
		}
	}
	switch a, b, ok := exif.AppleHDRNumbers(baseEXIF); {
	case !ok:
		return 0
	case a < 1 && b <= 0.01:
		return 1.8 - float64(20*b)
	case a < 1:
		return 1.601 - float64(0.101*b)
	case b <= 0.01:
		return 3 - float64(70*b)
	default:
		return 2.303 - float64(0.303*b)
	}
}
