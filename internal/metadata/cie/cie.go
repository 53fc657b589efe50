// Package cie takes RGB primaries to the XYZ of CIE 1931, for the code that reads colour profiles and the code that makes them.
package cie

// XY is a chromaticity.
type XY = [2]float64

// A Gamut is the red, green and blue of a colour space, and the white that they add up to.
type Gamut struct {
	Primaries [3]XY
	White     XY
}

// The code points of ITU-T H.273 Table 2 that are asked for by name.
const (
	BT709     = 1 // which sRGB shares
	BT2020    = 9
	DisplayP3 = 12
)

var (
	// D50 is the white of a profile's connection space (ICC.1 7.2.16).
	D50 = Vector{0.9642, 1, 0.8249}
	// D65 is the white of most displays.
	D65 = XY{0.3127, 0.3290}

	illuminantC = XY{0.310, 0.316}
	smpte170    = [3]XY{{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}}
	p3          = [3]XY{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}

	// Gamuts has those of H.273 Table 2 that a profile can stand for.
	Gamuts = map[byte]Gamut{
		BT709:     {[3]XY{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}, D65},
		4:         {[3]XY{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}, illuminantC},
		5:         {[3]XY{{0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}}, D65},
		6:         {smpte170, D65},
		7:         {smpte170, D65},
		8:         {[3]XY{{0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}}, illuminantC},
		BT2020:    {[3]XY{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}, D65},
		11:        {p3, XY{0.314, 0.351}},
		DisplayP3: {p3, D65},
		22:        {[3]XY{{0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}}, D65},
	}
)

func xyz(p XY) Vector { return Vector{p[0], p[1], 1 - p[0] - p[1]} }

// white returns the gamut's in XYZ, with a luminance of 1.
func (g Gamut) white() Vector {
	w := xyz(g.White)
	return Vector{w[0] / w[1], 1, w[2] / w[1]}
}

// Adaptation returns the matrix that makes a colour look under D50 as it does under the gamut's white (Bradford; ICC.1 Annex E).
func (g Gamut) Adaptation() Matrix {
	cones := Matrix{{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}
	from, to := cones.Apply(g.white()), cones.Apply(D50)
	return cones.Inverse().Times(Diagonal(Vector{to[0] / from[0], to[1] / from[1], to[2] / from[2]})).Times(cones)
}

// ToPCS returns the matrix from linear RGB to a profile's connection space.
func (g Gamut) ToPCS() Matrix {
	primaries := Matrix{xyz(g.Primaries[0]), xyz(g.Primaries[1]), xyz(g.Primaries[2])}.Transposed()
	return g.Adaptation().Times(primaries.Times(Diagonal(primaries.Inverse().Apply(g.white()))))
}
