package imagefile

import "math"

// calibratedColors reads the three endpoints and gammas of a version 4 header.
// Most programs leave them zero, which states nothing.
func calibratedColors(fields []byte) colorimetry {
	const gammasAt = 36
	c := srgbColors
	var endpoints matrix
	for i := range endpoints {
		for j := range endpoints[i] {
			endpoints[i][j] = float64(int32(le.Uint32(fields[12*i+4*j:]))) / (1 << 30)
		}
		// Programs disagree on whether this is the exponent or its reciprocal.
		if gamma := float64(le.Uint32(fields[gammasAt+4*i:])) / (1 << 16); gamma >= 0.1 {
			c.curves[i] = powerCurve(max(gamma, 1/gamma))
		}
	}
	if math.Abs(endpoints.determinant()) < 1e-3 {
		return srgbColors
	}
	sum := func(v vector) float64 { return v[0] + v[1] + v[2] }
	chromaticity := func(v vector) xy { return xy{v[0] / sum(v), v[1] / sum(v)} }
	for i, endpoint := range endpoints {
		c.primaries[i] = chromaticity(endpoint)
		// Endpoints in XYZ add up to white. Many are only chromaticities, whose parts add up to 1.
		if math.Abs(sum(endpoint)-1) > 0.01 {
			c.white = chromaticity(endpoints.apply(vector{1, 1, 1}))
		}
	}
	return c
}
