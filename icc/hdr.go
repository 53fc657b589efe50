package icc

import (
	"math"
	"sync"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
)

// HDR is mapped to SDR with its reference white as the unit of light. Up to the
// knee light stays as it is, and all above is bent into the room that is left.
const (
	paperWhite = 203 // nits (ITU-R BT.2408)
	knee       = 0.7 // so paper white becomes level 237, and 1,000 nits 253
)

// pqNits is the EOTF of PQ (ITU-R BT.2100).
func pqNits(signal float64) float64 {
	const m1, m2, c1, c2, c3 = 2610.0 / 16384, 2523.0 / 32, 3424.0 / 4096, 2413.0 / 128, 2392.0 / 128
	p := exact.Pow(signal, 1/m2)
	return mul(10000, exact.Pow((p-c1)/(c2-mul(c3, p)), 1/m1))
}

// hlgScene is the inverse of HLG's OETF (BT.2100). It gives the scene's light, from 0 to 1.
func hlgScene(signal float64) float64 {
	const a, b, c = 0.17883277, 0.28466892, 0.55991073
	if signal <= 0.5 {
		return mul(signal, signal) / 3
	}
	return (exact.Exp((signal-c)/a) + b) / 12
}

// HLG is shown as on BT.2100's reference display.
const hlgPeak, hlgGamma = 1000, 1.2

// transform leaves black where it is, since both signals start from no light.
func (s *hdrSignal) transform(space Space) *Transform {
	t := &Transform{space: RGB, hdr: true, toLight: sync.OnceValue(s.pipeline)}
	t.forGray = sync.OnceValue(t.grayTransform)
	if space == Gray {
		return t.Gray()
	}
	return t
}

// pipeline returns the stages from the signal to linear sRGB.
func (s *hdrSignal) pipeline() pipeline {
	light := sample(func(x float64) float64 {
		if s.isNarrow {
			x = clamp((x-16.0/256)/(219.0/256), 0, 1)
		}
		if s.transfer == transferHLG {
			return hlgScene(x)
		}
		return pqNits(x) / paperWhite
	})
	p := pipeline{curveStage{light, light, light}}
	if s.transfer == transferHLG {
		p = append(p, newHLGStage(s.toXYZ[1]))
	}
	return append(p, newMatrixStage(xyzToSRGB().Times(s.toXYZ), vector{}), rollOffStage{})
}

// An hlgStage is HLG's OOTF, from the scene's light to the display's. Its gain depends on the luminance.
type hlgStage struct {
	weights    [3]float32
	gainByRoot samples
}

func newHLGStage(weights vector) *hlgStage {
	return &hlgStage{
		[3]float32{float32(weights[0]), float32(weights[1]), float32(weights[2])},
		sample(func(root float64) float64 { return mul(float64(hlgPeak)/paperWhite, exact.Pow(root, 2*(hlgGamma-1))) }),
	}
}

func (s *hlgStage) apply(colours []colour) {
	for i := range colours {
		c := &colours[i]
		y := mul(s.weights[0], c[0]) + mul(s.weights[1], c[1]) + mul(s.weights[2], c[2])
		c.scale(s.gainByRoot.at(float32(math.Sqrt(float64(max(y, 0))))))
	}
}

// A rollOffStage brings the largest channel under 1. The others shrink with it, so that the hue stays.
type rollOffStage struct{}

func (rollOffStage) apply(colours []colour) {
	const room = 1 - knee
	for i := range colours {
		c := &colours[i]
		if top := max(c[0], c[1], c[2]); top > knee {
			over := top - knee
			c.scale((knee + mul(room, over)/(room+over)) / top)
		}
	}
}

func (c *colour) scale(k float32) { c[0], c[1], c[2] = mul(c[0], k), mul(c[1], k), mul(c[2], k) }
