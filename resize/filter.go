package resize

import (
	"math"
	"strconv"
	"sync"
)

// A Filter says how much a source sample counts at each distance from the
// centre of an output sample.
type Filter int

const (
	// Lanczos3 is sinc(x) sinc(x/3). It is the sharpest, and overshoots at edges.
	Lanczos3 Filter = iota
	// Box averages the samples whose centres it covers. It enlarges by repeating them.
	Box
	// Triangle is linear interpolation. It is soft, and never overshoots.
	Triangle
	// CatmullRom is Keys's cubic with a = -1/2, which is often called bicubic.
	CatmullRom
)

func (f Filter) isKnown() bool { return f >= Lanczos3 && f <= CatmullRom }

// String returns the filter's name in lower case.
func (f Filter) String() string {
	if !f.isKnown() {
		return "Filter(" + strconv.Itoa(int(f)) + ")"
	}
	return [...]string{Lanczos3: "lanczos3", Box: "box", Triangle: "triangle", CatmullRom: "catmull-rom"}[f]
}

// Radius returns the distance beyond which the weight is zero.
func (f Filter) Radius() float64 {
	switch f {
	case Box:
		return 0.5
	case Triangle:
		return 1
	case CatmullRom:
		return 2
	}
	return 3
}

// Weight returns the filter's value at distance x, to within a millionth.
// The result has the same bits on every CPU.
func (f Filter) Weight(x float64) float64 {
	// Here and throughout the package, float64() round a product forbids the
	// compiler to fuse it with an addition, which only some CPUs do.
	d := math.Abs(x)
	switch f {
	case Box:
		if x > -0.5 && x <= 0.5 {
			return 1
		}
	case Triangle:
		if d < 1 {
			return 1 - d
		}
	case CatmullRom:
		if d < 1 {
			return float64((float64(1.5*d)-2.5)*d*d) + 1
		}
		if d < 2 {
			return float64(-0.5 * (d - 1) * (d - 2) * (d - 2))
		}
	default:
		lanczosOnce.Do(fillLanczos)
		return lanczos(d)
	}
	return 0
}

// lanczosSteps is the number of table entries for a distance of 1. A straight
// line between two of them is off by less than 5e-7.
const lanczosSteps = 1024

var (
	lanczosTable [3*lanczosSteps + 1]float64
	lanczosOnce  sync.Once
)

// lanczos needs the table filled, and d not negative.
func lanczos(d float64) float64 {
	if d < 3 {
		at := float64(d * lanczosSteps)
		i := int(at)
		return lanczosTable[i] + float64((at-float64(i))*(lanczosTable[i+1]-lanczosTable[i]))
	}
	return 0
}

func fillLanczos() {
	lanczosTable[0] = 1
	for i := 1; i < len(lanczosTable); i++ {
		// With s = sin t, sin 3t = s (3 - 4 s²).
		t := float64(i) * (math.Pi / 3 / lanczosSteps)
		s := sine(float64(min(i, 3*lanczosSteps-i)) * (math.Pi / 3 / lanczosSteps))
		if i%lanczosSteps != 0 { // the zeros stay exact
			lanczosTable[i] = s * s * (3 - float64(4*s*s)) / (3 * t * t)
		}
	}
}

// sine sums Taylor's series for 0 <= t <= π/2. The last bits of math.Sin depend on the CPU.
func sine(t float64) float64 {
	sum := 0.0
	for _, c := range [...]float64{-1.0 / 1307674368000, 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1} {
		sum = float64(sum*(t*t)) + c
	}
	return sum * t
}
