package restore

import (
	"slices"
	"sort"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/quant"
)

// This file turns fitted constants and a quantization table into the integers that the steps use.

// A Model has the constants that internal/dev/fit/restore fits.
type Model struct {
	// Standard is for files with the tables of T.81 Annex K, whose encoders nearly always round plainly.
	// Other is more careful: an encoder with tables of its own may have moved coefficients toward zero to save bits.
	Standard, Other Kind
}

// A Kind has the constants for one kind of file.
type Kind struct{ Luma, Chroma Constants }

// kindFor goes by the first component's table.
func (m *Model) kindFor(t quant.Table) *Kind {
	for k, step := range t {
		t[k] = uint16(usable(step))
	}
	// No step rises with the quality, so the tables are in order.
	quality := 1 + sort.Search(100, func(i int) bool { scaled := quant.Luma(1 + i); return slices.Compare(scaled[:], t[:]) <= 0 })
	if t == quant.Luma(quality) {
		return &m.Standard
	}
	return &m.Other
}

// Constants are those for one kind of component. Distances are in steps of the table.
type Constants struct {
	Threshold Law     // half of a coefficient of this size is noise
	Softness  float64 // the ramp reaches so many thresholds to each side of it
	Quarter   float64 // a shifted block that keeps so many coefficients has a quarter of the weight

	GainOfZero, Gain, Bias Law
	GainOfDC               float64
	LimitOfZero, Limit     float64

	// A block with Busy nonzero coefficients stays as it is, and one with Fade fewer is fully trusted.
	Busy, Fade float64
}

// A Law is a value that varies with the frequency and the table, by three powers.
type Law struct {
	Scale      float64
	Step       float64 // the power of this frequency's step over the table's typical one
	Coarseness float64 // of the typical step over 16
	Frequency  float64 // of (1+u+v)/5
}

// logarithms are those of the bases of a Law's powers.
type logarithms struct{ step, coarseness, frequency float64 }

// The conversions keep Go from fusing a product with the sum, which would differ between CPUs.
func (l *Law) at(x logarithms) float64 {
	return l.Scale * exact.Exp(float64(l.Step*x.step)+float64(l.Coarseness*x.coarseness)+float64(l.Frequency*x.frequency))
}

// A shifted block beside a flat one may keep so many coefficients, where the edge between them comes from quantization.
const calmKept = 3 * keptUnit / 2

// rules are all the integers for one table.
type rules struct {
	noise noiseRules
	moves moveRules
}

func (r *rules) derive(c *Constants, t *quant.Table) {
	var logSteps [64]float64
	var logTypical float64 // the mean over the lowest 4x4 frequencies, which hold most of a picture
	for k, step := range t {
		logSteps[k] = exact.Log(float64(usable(step)))
		if k&7 < 4 && k>>3 < 4 {
			logTypical += float64(logSteps[k] / 16)
		}
	}
	coarseness := logTypical - exact.Log(16)
	for k := range t {
		x := logarithms{logSteps[k] - logTypical, coarseness, exact.Log(float64(1+k&7+k>>3) / 5)}
		step := float64(usable(t[k]) << fraction)
		farthest := float64(mostMove(t[k])<<fraction + 1<<fraction/2 - 1) // which rounds down
		limit := func(steps float64) twice { return both(min(steps*step, farthest)) }
		threshold := float64(c.Threshold.at(x) * step)
		reach := float64(threshold * c.Softness)
		r.noise.ramps[k] = newRamp(threshold+reach, 2*reach)
		r.moves.rules[k] = moveRule{
			gainOfZero: both(c.GainOfZero.at(x) * one), limitOfZero: limit(c.LimitOfZero),
			gain: both(c.Gain.at(x) * one), limit: limit(c.Limit), bias: limit(c.Bias.at(x)),
		}
	}
	r.noise.ramps[0] = ramp{}
	dc := &r.moves.rules[0]
	dc.gain, dc.bias = both(c.GainOfDC*one), twice{}
	dc.gainOfZero, dc.limitOfZero = dc.gain, dc.limit

	r.noise.quarter = uint16(min(max(c.Quarter, 1), 63) * keptUnit)
	r.moves.trust = newRamp(c.Busy, c.Fade)
	r.moves.calm = both(float64(r.noise.weight(calmKept)))
}

// usable limits a step to those of baseline files. A larger one would overflow, and says little more.
func usable(step uint16) int { return min(max(int(step), 1), 255) }

// mostMove keeps a coefficient strictly inside its interval. Results are whole numbers,
// and where 1 is a quarter of a step or more, so large a move is wrong too often.
func mostMove(step uint16) int {
	if step <= 4 {
		return 0
	}
	return (usable(step) - 1) / 2
}

func both(v float64) twice {
	n := int16(min(max(v, 0), one))
	return twice{n, n}
}

// newRamp makes the length and the slope such that their product is nearly one, and never more.
func newRamp(end, length float64) ramp {
	slope := one / max(both(length)[0], 1)
	return ramp{both(end), twice{one / slope, one / slope}, twice{slope, slope}}
}
