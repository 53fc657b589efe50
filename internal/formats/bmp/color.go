package bmp

import "github.com/jpegkit/jpegkit/internal/metadata/colorimetry"

// calibratedColors reads the three endpoints and gammas of a version 4 header.
// Most programs leave them zero, which states nothing.
func calibratedColors(fields []byte) colorimetry.Space {
	const gammasAt = 36
	var endpoints [3][3]float64
	for i := range endpoints {
		for j := range endpoints[i] {
			endpoints[i][j] = float64(int32(le.Uint32(fields[12*i+4*j:]))) / (1 << 30)
		}
	}
	c, ok := colorimetry.FromEndpoints(endpoints)
	for i := range c.Curves {
		// Programs disagree on whether this is the exponent or its reciprocal.
		if gamma := float64(le.Uint32(fields[gammasAt+4*i:])) / (1 << 16); ok && gamma >= 0.1 {
			c.Curves[i] = colorimetry.PowerCurve(max(gamma, 1/gamma))
		}
	}
	return c
}
