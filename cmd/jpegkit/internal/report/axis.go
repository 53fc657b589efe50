package report

import (
	"fmt"
	"math"
	"strings"
)

// An axis lays the values lo to hi out between two coordinates of the drawing.
type axis struct {
	lo, hi      float64
	from, to    float64
	logarithmic bool
}

func emptyAxis(logarithmic bool) axis {
	return axis{lo: math.Inf(1), hi: math.Inf(-1), logarithmic: logarithmic}
}

func (a *axis) include(v float64) { a.lo, a.hi = min(a.lo, v), max(a.hi, v) }

// widen gives a range to an axis that has one value, or none.
func (a *axis) widen() {
	if a.lo > a.hi {
		a.lo, a.hi = 1, 10
	}
	if a.hi-a.lo <= 1e-9*math.Abs(a.hi) {
		a.lo, a.hi = a.lo-math.Abs(a.lo)/10, a.hi+math.Abs(a.hi)/10+1e-3
	}
}

func (a *axis) place(v float64) float64 {
	share := (v - a.lo) / (a.hi - a.lo)
	if a.logarithmic {
		share = math.Log(v/a.lo) / math.Log(a.hi/a.lo)
	}
	return a.from + share*(a.to-a.from)
}

func (a *axis) ticks() []float64 {
	if a.logarithmic {
		return logTicks(a.lo, a.hi)
	}
	return roundTicks(a.lo, a.hi)
}

func tickLabel(v float64) string {
	if v != 0 && math.Abs(v) < 0.001 {
		return fmt.Sprintf("%.0e", v)
	}
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.4f", v+0), "0"), ".")
}

// roundTicks gives up to eight, in steps of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64) (ticks []float64) {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > 7 {
			step *= factor
		}
	}
	for i := math.Ceil(lo/step-1e-9) + 0; i*step <= hi+step*1e-9; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

func logTicks(lo, hi float64) (ticks []float64) {
	if hi < 5*lo {
		return roundTicks(lo, hi)
	}
	for power := math.Floor(math.Log10(lo)); math.Pow(10, power) <= hi; power++ {
		for _, factor := range []float64{1, 2, 5} {
			v := factor * math.Pow(10, power)
			hasRoom := factor == 1 || hi < 1000*lo
			if v >= lo && v <= hi && hasRoom {
				ticks = append(ticks, v)
			}
		}
	}
	return ticks
}
