package colorimetry

import (
	"cmp"
	"encoding/binary"
	"math"
)

var be = binary.BigEndian

type (
	vector [3]float64
	matrix [3]vector // its columns
)

// d50 is the white of a profile's connection space (ICC.1 7.2.16).
var d50 = vector{0.9642, 1, 0.8249}

// bradford takes XYZ to the responses of the cones (ICC.1 Annex E).
var bradford = matrix{{0.8951, -0.7502, 0.0389}, {0.2664, 1.7135, -0.0685}, {-0.1614, 0.0367, 1.0296}}

// Each product here is rounded by a conversion, so that no CPU fuses it with a sum.

func (v vector) times(k float64) vector {
	return vector{float64(v[0] * k), float64(v[1] * k), float64(v[2] * k)}
}

func (m matrix) apply(v vector) vector {
	a, b, c := m[0].times(v[0]), m[1].times(v[1]), m[2].times(v[2])
	return vector{a[0] + b[0] + c[0], a[1] + b[1] + c[1], a[2] + b[2] + c[2]}
}

func (m matrix) determinant() (sum float64) {
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		sum += float64(m[0][i] * (float64(m[1][j]*m[2][k]) - float64(m[1][k]*m[2][j])))
	}
	return sum
}

// solve returns the vector that m takes to v, by Cramer's rule.
func (m matrix) solve(v vector) (x vector) {
	for i := range x {
		replaced := m
		replaced[i] = v
		x[i] = replaced.determinant() / m.determinant()
	}
	return x
}

func xyz(p XY) vector { return vector{p[0], p[1], 1 - p[0] - p[1]} }

// adapt returns the colour that looks under D50 as v does under white.
func adapt(v, white vector) vector {
	cones, from, to := bradford.apply(v), bradford.apply(white), bradford.apply(d50)
	return bradford.solve(vector{cones[0] * to[0] / from[0], cones[1] * to[1] / from[1], cones[2] * to[2] / from[2]})
}

// Profile makes a display profile of version 4 (ICC.1 8.4). It fails if a number is out of range.
func (c *Space) Profile(isGray bool) (profile []byte, ok bool) {
	const headerLen, entryLen, largest = 128, 12, 100
	ok = true
	fixed := func(data []byte, values ...float64) []byte {
		for _, v := range values {
			ok = ok && math.Abs(v) < largest // which NaN is not
			data = be.AppendUint32(data, uint32(int32(math.Round(v*65536))))
		}
		return data
	}
	type tag struct {
		name string
		data []byte
	}
	xyzTag := func(name string, v vector) tag { return tag{name, fixed([]byte("XYZ \x00\x00\x00\x00"), v[:]...)} }
	curveTag := func(name string, t ToneCurve) tag {
		return tag{name, fixed([]byte("para\x00\x00\x00\x00\x00\x03\x00\x00"), t.gamma, t.a, t.b, t.c, t.d)}
	}
	space, tags := "GRAY", []tag{{"desc", profileText(cmp.Or(c.Name, "Colours as the file stated them"))}, {"cprt", profileText("No copyright")}, xyzTag("wtpt", d50)}
	if isGray {
		tags = append(tags, curveTag("kTRC", c.Curves[0]))
	} else {
		space = "RGB "
		primaries, white := matrix{xyz(c.Primaries[0]), xyz(c.Primaries[1]), xyz(c.Primaries[2])}, xyz(c.White).times(1/c.White[1])
		for i, share := range primaries.solve(white) {
			channel := "rgb"[i : i+1]
			tags = append(tags, xyzTag(channel+"XYZ", adapt(primaries[i].times(share), white)), curveTag(channel+"TRC", c.Curves[i]))
		}
		x, y, z := adapt(vector{1, 0, 0}, white), adapt(vector{0, 1, 0}, white), adapt(vector{0, 0, 1}, white)
		tags = append(tags, tag{"chad", fixed([]byte("sf32\x00\x00\x00\x00"), x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2])})
	}
	version := "\x04\x30\x00\x00"
	if c.CICP != [4]byte{} {
		version, tags = "\x04\x40\x00\x00", append(tags, tag{"cicp", append([]byte("cicp\x00\x00\x00\x00"), c.CICP[:]...)})
	}

	profile = make([]byte, headerLen)
	const date = "\x07\xea\x00\x01\x00\x01\x00\x00\x00\x00\x00\x00" // fixed, so that output repeats
	copy(profile[8:], version+"mntr"+space+"XYZ "+date+"acsp")
	copy(profile[68:], fixed(nil, d50[:]...))
	profile = be.AppendUint32(profile, uint32(len(tags)))
	start := len(profile) + entryLen*len(tags)
	var data []byte
	for _, t := range tags {
		profile = be.AppendUint32(be.AppendUint32(append(profile, t.name...), uint32(start+len(data))), uint32(len(t.data)))
		data = append(append(data, t.data...), make([]byte, -len(t.data)&3)...)
	}
	profile = append(profile, data...)
	be.PutUint32(profile, uint32(len(profile)))
	return profile, ok
}

// profileText returns ASCII text as a multiLocalizedUnicodeType with one record (ICC.1 10.15).
func profileText(text string) []byte {
	const textAt = 28
	data := []byte("mluc\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x0cenUS")
	data = be.AppendUint32(be.AppendUint32(data, uint32(2*len(text))), textAt)
	for _, letter := range []byte(text) {
		data = append(data, 0, letter)
	}
	return data
}
