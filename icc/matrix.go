package icc

import (
	"math"
	"slices"
)

// A matrixModel is an RGB profile with a curve for each channel, which gives
// linear light, and a matrix (ICC.1 F.3).
type matrixModel struct {
	curves [3]*curve
	toXYZ  matrix
}

func readMatrixModel(f file) (m *matrixModel, err error) {
	m = new(matrixModel)
	m.toXYZ, err = readColorants(f)
	for i := 0; i < len(m.curves) && err == nil; i++ {
		m.curves[i], err = f.curve("rgb"[i:i+1] + "TRC")
	}
	return m, err
}

func readColorants(f file) (toXYZ matrix, err error) {
	for i, channel := range []string{"r", "g", "b"} {
		tag, err := f.tag(channel + "XYZ")
		if err != nil {
			return toXYZ, err
		}
		if len(tag) < 20 || string(tag[:4]) != "XYZ " {
			return toXYZ, broken("the %sXYZ tag holds no XYZ value", channel)
		}
		for row := range toXYZ {
			toXYZ[row][i] = s15Fixed16(tag[8+4*row:])
		}
	}
	if math.Abs(toXYZ.Determinant()) < 1e-6 {
		return toXYZ, broken("its primaries span no colour space")
	}
	return toXYZ, nil
}

func (m *matrixModel) light(channel int, x float64) float64 {
	return clamp(m.curves[channel].at(x), 0, 1)
}

// luminance returns the Y of a gray.
func (m *matrixModel) luminance(x float64) float64 {
	return m.toXYZ[1].Dot(vector{m.light(0, x), m.light(1, x), m.light(2, x)})
}

// pipeline returns the model's stages from the device to XYZ.
func (m *matrixModel) pipeline() pipeline {
	curves := make(curveStage, len(m.curves))
	for i := range curves {
		curves[i] = sample(func(x float64) float64 { return m.light(i, x) })
	}
	return pipeline{curves, newMatrixStage(m.toXYZ, vector{})}
}

// weightBits is the fraction of a matrixRows' weights, which lie between -4 and 4.
const weightBits = 13

// matrixRows applies a matrixModel to 8-bit rows in fixed point.
type matrixRows struct {
	light   [3][256]int16 // for each channel and level
	weights [3][3]int16   // from the device's light to sRGB's
	// curve gives the same values as light does, for level<<8. It is nil if the
	// channels differ or no spline comes close. Only kernels use it.
	curve *spline
}

// newMatrixRows returns nil if the model does not fit in fixed point.
func newMatrixRows(m *matrixModel, black float64) *matrixRows {
	r := new(matrixRows)
	if !r.setWeights(xyzToSRGB().Times(m.toXYZ)) {
		return nil
	}
	// The matrix takes grays to grays, so black can be moved before it.
	light := func(channel int, level float64) float64 {
		return mul(compensate(m.light(channel, level/255), black), white)
	}
	for channel := range r.light {
		for level := range r.light[channel] {
			r.light[channel][level] = int16(round(light(channel, float64(level))))
		}
	}
	if r.light[0] == r.light[1] && r.light[1] == r.light[2] {
		r.useIfClose(fitSpline(func(piece int, t float64) float64 { return light(0, mul(float64(piece)+t, 32)) }))
	}
	return r
}

// setWeights reports whether the weights fit in 16 bits, and their products
// with light add up within 32.
func (r *matrixRows) setWeights(m matrix) bool {
	const one = 1 << weightBits
	for i, row := range m {
		sizes := []float64{math.Abs(row[0]), math.Abs(row[1]), math.Abs(row[2])}
		if slices.Max(sizes) > 3.99 || sizes[0]+sizes[1]+sizes[2] > 7.9 {
			return false
		}
		sum := 0
		for j, weight := range row {
			r.weights[i][j] = int16(round(mul(weight, one)))
			sum += int(r.weights[i][j])
		}
		// Rounding, here or in the profile, must not tint the grays.
		if distance(sum, one) <= one/1000 {
			r.weights[i][i] += int16(one - sum)
		}
	}
	return true
}

// useIfClose puts a spline in the place of the channels' common curve, if that
// moves no value by more than 0.3 levels of sRGB's shadows.
func (r *matrixRows) useIfClose(s *spline) {
	var light [256]int16
	for level := range light {
		light[level] = s.at(uint16(level << 8))
		if distance(int(light[level]), int(r.light[0][level])) > 3 {
			return
		}
	}
	r.curve, r.light = s, [3][256]int16{light, light, light}
}

func distance(a, b int) int { return max(a-b, b-a) }

// isSRGB reports whether the profile differs from sRGB no more than the common
// sRGB profiles do among themselves.
func (r *matrixRows) isSRGB() bool {
	const one = 1 << weightBits
	for i, row := range r.weights {
		row[i] -= one
		if slices.Max(row[:]) > one/500 || slices.Min(row[:]) < -one/500 {
			return false
		}
	}
	s := srgbSpline()
	for _, curve := range r.light {
		for level, light := range curve {
			if int(s.at(octaveCode(min(max(int(light), 0), white)))>>levelBits) != level {
				return false
			}
		}
	}
	return true
}

// convert takes rows of one length.
func (r *matrixRows) convert(dst, src []byte) {
	if matrixVector(dst, src, r) {
		return
	}
	levels := srgbLevels()
	level := func(w *[3]int16, red, green, blue int32) byte {
		sum := int32(w[0])*red + int32(w[1])*green + int32(w[2])*blue
		return levels[min(max((sum+1<<(weightBits-1))>>weightBits, 0), white)]
	}
	for i := 0; i+4 <= len(src); i += 4 {
		in, out := (*[4]byte)(src[i:]), (*[4]byte)(dst[i:])
		red, green, blue := int32(r.light[0][in[0]]), int32(r.light[1][in[1]]), int32(r.light[2][in[2]])
		out[0] = level(&r.weights[0], red, green, blue)
		out[1] = level(&r.weights[1], red, green, blue)
		out[2] = level(&r.weights[2], red, green, blue)
		out[3] = in[3]
	}
}
