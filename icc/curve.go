package icc

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
)

// A curve maps one channel's value from 0 to 1 to another value.
type curve struct {
	points samples // nil in a parametric curve

	// A parametric curve is (a x + b)^g + e from d on, and c x + f below d.
	g, a, b, c, d, e, f float64
}

// maxCurveValue bounds a parametric curve. ICC.1 10.18 clips at 1, but
// profiles for XYB go beyond that and rely on what Little CMS does.
const maxCurveValue = 16

func (c *curve) at(x float64) float64 {
	if c.points != nil {
		return float64(c.points.at(float32(x)))
	}
	y := mul(c.c, x) + c.f
	if x >= c.d {
		y = exact.Pow(mul(c.a, x)+c.b, c.g) + c.e
	}
	return clamp(y, -maxCurveValue, maxCurveValue)
}

func (c *curve) isIdentity() bool {
	if c.points != nil {
		for i, y := range c.points {
			if math.Abs(float64(y)-float64(i)/float64(len(c.points)-1)) > 1.0/0xFFFF {
				return false
			}
		}
		return true
	}
	return c.g == 1 && c.a == 1 && c.b == 0 && c.d <= 0 && c.e == 0
}

// sampled returns the curve in a form that is quick to evaluate.
func (c *curve) sampled() samples {
	if c.points != nil {
		return c.points
	}
	return sample(c.at)
}

// samples are two or more values of a function, evenly spaced from 0 to 1.
type samples []float32

func sample(f func(float64) float64) samples {
	const intervals = 255 * 16 // so that every 8-bit value has a sample
	s := make(samples, intervals+1)
	for i := range s {
		s[i] = float32(f(float64(i) / intervals))
	}
	return s
}

func (s samples) at(x float32) float32 {
	i, t := locate(x, len(s))
	return between(s[i], s[i+1], t)
}

func between(a, b, t float32) float32 { return a + mul(t, b-a) }

// locate returns the interval that holds x among n evenly spaced points from 0
// to 1, and how far into it x lies.
func locate(x float32, n int) (interval int, t float32) {
	place := mul(clamp(x, 0, 1), float32(n-1))
	interval = min(int(place), n-2)
	return interval, place - float32(interval)
}

// readSamples reads n unsigned numbers of one or two bytes each.
func readSamples(data []byte, n, width int) samples {
	s := make(samples, n)
	for i := range s {
		s[i] = float32(readUnsigned(data, i, width)) / 0xFFFF
	}
	return s
}

// readUnsigned returns number i of an array, scaled to 16 bits.
func readUnsigned(data []byte, i, width int) uint16 {
	if width == 1 {
		return uint16(data[i]) * 0x101
	}
	return uint16(u16(data[2*i:]))
}

// readCurve reads the curve at the start of data, and returns its size too.
func readCurve(data []byte) (c *curve, size int, err error) {
	if len(data) < 12 {
		return nil, 0, broken("a curve is cut short")
	}
	switch string(data[:4]) {
	case "curv":
		return readPointCurve(data)
	case "para":
		return readParametricCurve(data)
	}
	return nil, 0, broken("a curve has the type %q", data[:4])
}

// readPointCurve reads a curveType (ICC.1 10.6).
func readPointCurve(data []byte) (c *curve, size int, err error) {
	n := u32(data[8:])
	switch {
	case 12+2*n > int64(len(data)):
		return nil, 0, broken("a curve of %d points is cut short", n)
	case n > maxCurvePoints:
		return nil, 0, unsupported("a curve of %d points, over the limit of %d", n, maxCurvePoints)
	case n == 0:
		c = &curve{g: 1, a: 1}
	case n == 1:
		c = &curve{g: float64(u16(data[12:])) / 256, a: 1}
	default:
		c = &curve{points: readSamples(data[12:], int(n), 2)}
	}
	return c, 12 + 2*int(n), nil
}

// readParametricCurve reads a parametricCurveType (ICC.1 10.18), whose five
// functions are all cases of the last.
func readParametricCurve(data []byte) (c *curve, size int, err error) {
	counts := [...]int{1, 3, 4, 5, 7}
	function := u16(data[8:])
	if function >= len(counts) {
		return nil, 0, unsupported("a parametric curve of type %d", function)
	}
	size = 12 + 4*counts[function]
	if size > len(data) {
		return nil, 0, broken("a parametric curve is cut short")
	}
	c = &curve{a: 1}
	for i, p := range []*float64{&c.g, &c.a, &c.b, &c.c, &c.d, &c.e, &c.f}[:counts[function]] {
		*p = s15Fixed16(data[12+4*i:])
	}
	if function == 2 { // its fourth parameter is an offset
		c.e, c.c = c.c, 0
	}
	return c, size, nil
}

func (f file) curve(name string) (*curve, error) {
	tag, err := f.tag(name)
	if err != nil {
		return nil, err
	}
	c, _, err := readCurve(tag)
	return c, err
}
