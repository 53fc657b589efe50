package icc

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/jpegkit/jpegkit/internal/machine/exact"
	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// This file writes profiles, and says what they mean. Its arithmetic has no
// fused product and no math.Pow, so that the bytes are the same on every CPU.

type tags map[string][]byte

func be32(values ...int) (b []byte) {
	for _, v := range values {
		b = binary.BigEndian.AppendUint32(b, uint32(v))
	}
	return b
}

func fixed(values ...float64) (b []byte) {
	for _, v := range values {
		b = append(b, be32(round(mul(v, 65536)))...)
	}
	return b
}

// unsigned encodes values from 0 to 1 in width bytes each.
func unsigned(width int, values ...float64) (b []byte) {
	for _, v := range values {
		if width == 1 {
			b = append(b, byte(round(mul(v, 255))))
		} else {
			b = binary.BigEndian.AppendUint16(b, uint16(round(mul(v, 65535))))
		}
	}
	return b
}

func padded(b []byte) []byte { return append(slices.Clip(b), make([]byte, -len(b)&3)...) }

func typed(name string, parts ...[]byte) []byte {
	return slices.Concat([]byte(name), be32(0), slices.Concat(parts...))
}

func writeProfile(major byte, class, space, pcs string, all tags) []byte {
	head := make([]byte, headerSize)
	head[8], head[9] = major, 0x30
	copy(head[12:], class+space+pcs)
	copy(head[36:], "acsp")
	copy(head[68:], fixed(cie.D50[:]...))
	head = append(head, be32(len(all))...)
	var body []byte
	for _, name := range slices.Sorted(maps.Keys(all)) {
		head = slices.Concat(head, []byte(name), be32(headerSize+4+12*len(all)+len(body), len(all[name])))
		body = append(body, padded(all[name])...)
	}
	copy(head, be32(len(head)+len(body)))
	return append(head, body...)
}

func parametric(function int, parameters ...float64) []byte {
	return typed("para", be32(function<<16), fixed(parameters...))
}

func ramp(n int, f func(float64) float64) (values []float64) {
	for i := range n {
		values = append(values, f(float64(i)/float64(n-1)))
	}
	return values
}

func points(n int, f func(float64) float64) []byte {
	return typed("curv", be32(n), unsigned(2, ramp(n, f)...))
}

func straight(x float64) float64 { return x }
func square(x float64) float64   { return mul(x, x) }

var (
	identityCurve = typed("curv", be32(0))
	srgbCurve     = parametric(3, 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045)

	// The published primaries under D50, as columns.
	srgbToXYZ = matrix{{0.43604, 0.38511, 0.14305}, {0.22248, 0.71690, 0.06061}, {0.01392, 0.09707, 0.71391}}
	p3ToXYZ   = matrix{{0.51512, 0.29198, 0.15710}, {0.24120, 0.69225, 0.06657}, {-0.00105, 0.04189, 0.78407}}
)

func matrixTags(toXYZ matrix, curves ...[]byte) tags {
	all := tags{}
	for i, channel := range []string{"r", "g", "b"} {
		all[channel+"XYZ"] = typed("XYZ ", fixed(toXYZ[0][i], toXYZ[1][i], toXYZ[2][i]))
		all[channel+"TRC"] = curves[i%len(curves)]
	}
	return all
}

func matrixProfile(toXYZ matrix, curves ...[]byte) []byte {
	return writeProfile(4, "mntr", "RGB ", "XYZ ", matrixTags(toXYZ, curves...))
}

func displayP3() []byte { return matrixProfile(p3ToXYZ, srgbCurve) }

func grayProfile(pcs string, curve []byte) []byte {
	return writeProfile(4, "mntr", "GRAY", pcs, tags{"kTRC": curve})
}

// A mapping is what a lookup table holds.
type mapping func(in []float64) []float64

func gridValues(sizes []byte, f mapping, in ...float64) (values []float64) {
	if len(in) == len(sizes) {
		return f(in)
	}
	for _, x := range ramp(int(sizes[len(in)]), straight) {
		values = append(values, gridValues(sizes, f, append(slices.Clip(in), x)...)...)
	}
	return values
}

// fixedOrderLUT writes a lut8Type or lut16Type whose input curves are first.
func fixedOrderLUT(width int, inputs, outputs, size byte, first func(float64) float64, f mapping) []byte {
	name, counts := "mft1", []byte(nil)
	if width == 2 {
		name, counts = "mft2", be32(256<<16|256)
	}
	return typed(name, []byte{inputs, outputs, size, 0}, fixed(1, 0, 0, 0, 1, 0, 0, 0, 1), counts,
		slices.Repeat(unsigned(width, ramp(256, first)...), int(inputs)),
		unsigned(width, gridValues(slices.Repeat([]byte{size}, int(inputs)), f)...),
		slices.Repeat(unsigned(width, ramp(256, straight)...), int(outputs)))
}

func curveSet(n int, curve []byte) []byte { return slices.Repeat(padded(curve), n) }

func gridElement(width int, sizes []byte, f mapping) []byte {
	return slices.Concat(sizes, make([]byte, 16-len(sizes)), be32(width<<24), unsigned(width, gridValues(sizes, f)...))
}

// elementLUT takes the B curves, matrix, M curves, grid and A curves, or nil.
func elementLUT(name string, inputs, outputs byte, elements ...[]byte) []byte {
	offsets, body := make([]int, 5), []byte(nil)
	for i, element := range elements {
		if element != nil {
			offsets[i], body = 32+len(body), append(body, padded(element)...)
		}
	}
	return typed(name, []byte{inputs, outputs, 0, 0}, be32(offsets...), body)
}

// A specimen is a profile with its meaning: the XYZ of device values, and the Y
// of black.
type specimen struct {
	name      string
	space     Space
	profile   []byte
	toXYZ     func(in []float64) vector
	black     float64
	tolerance float64 // in levels, with 0.5 for rounding
}

func decodeSRGB(x float64) float64 {
	if x < 0.04045 {
		return x / 12.92
	}
	return exact.Pow((x+0.055)/1.055, 2.4)
}

func through(toXYZ matrix, curves ...func(float64) float64) func([]float64) vector {
	return func(in []float64) vector {
		var light vector
		for i := range light {
			light[i] = curves[i%len(curves)](in[i%len(in)])
		}
		return toXYZ.Apply(light)
	}
}

func labToXYZ(lab vector) vector {
	y := (lab[0] + 16) / 116
	xyz := vector{y + lab[1]/500, y, y - lab[2]/200}
	for i, v := range xyz {
		xyz[i] = cie.D50[i] * max(v, 6.0/29) * max(v, 6.0/29) * max(v, 6.0/29)
		xyz[i] += cie.D50[i] * min(v-6.0/29, 0) * 108 / 841
	}
	return xyz
}

func curveSpecimens() (all []specimen) {
	for _, c := range []struct {
		name string
		tag  []byte
		f    func(float64) float64
	}{
		{"no points", identityCurve, straight},
		{"gamma", typed("curv", be32(1), []byte{2, 64}), func(x float64) float64 { return exact.Pow(x, 2.25) }},
		{"two points", typed("curv", be32(2), unsigned(2, 0.02, 1)), func(x float64) float64 { return 0.02 + 0.98*x }},
		{"many points", points(1024, square), square},
		{"function 0", parametric(0, 0.5), func(x float64) float64 { return exact.Pow(x, 0.5) }},
		{"function 1", parametric(1, 2, 1.25, -0.25), func(x float64) float64 { return square(max(1.25*x-0.25, 0)) }},
		{"function 2", parametric(2, 2, 1, -0.125, 0.0625), func(x float64) float64 { return square(max(x-0.125, 0)) + 0.0625 }},
		{"function 3", srgbCurve, decodeSRGB},
		{"function 4", parametric(4, 2, 0.75, 0.125, 0.25, 0.25, 0.125, 0.03125), func(x float64) float64 {
			if x < 0.25 {
				return 0.25*x + 0.03125
			}
			return square(0.75*x+0.125) + 0.125
		}},
	} {
		all = append(all,
			specimen{"RGB, " + c.name, RGB, matrixProfile(p3ToXYZ, c.tag), through(p3ToXYZ, c.f), c.f(0), 1},
			specimen{"gray, " + c.name, Gray, grayProfile("XYZ ", c.tag), through(cie.Diagonal(cie.D50), c.f), c.f(0), 0.55})
	}
	tooWide := srgbToXYZ.Times(matrix{{5, -3, -1}, {0, 1, 0}, {0, 0, 1}})
	lightness := func(in []float64) vector { return labToXYZ(vector{100 * in[0]}) }
	return append(all,
		specimen{"three curves", RGB, matrixProfile(p3ToXYZ, srgbCurve, identityCurve, parametric(0, 2)),
			through(p3ToXYZ, decodeSRGB, straight, square), 0, 1},
		specimen{"beyond fixed point", RGB, matrixProfile(tooWide, srgbCurve), through(tooWide, decodeSRGB), 0, 1},
		specimen{"gray in Lab", Gray, grayProfile("Lab ", identityCurve), lightness, 0, 0.55})
}

func tableSpecimens() []specimen {
	// A press that is linear in Lab, so that a small grid holds it exactly.
	press := func(in []float64) vector {
		cmy := vector(in)
		return vector{100 - cmy.Dot(vector{20, 20, 20}) - mul(in[3], 40), cmy.Dot(vector{-25, 35, -10}), cmy.Dot(vector{-30, -10, 40})}
	}
	screen := func(in []float64) vector { return press([]float64{1 - in[0], 1 - in[1], 1 - in[2], 0}) }
	shade := func(in []float64) vector { return vector{mul(in[0], 90) + 10} }
	encoded := func(device func([]float64) vector, top float64) mapping {
		return func(in []float64) []float64 {
			lab := device(in)
			return []float64{mul(lab[0]/100, top), mul((lab[1]+128)/255, top), mul((lab[2]+128)/255, top)}
		}
	}
	meaning := func(device func([]float64) vector, curve func(float64) float64) func([]float64) vector {
		return func(in []float64) vector {
			for i, x := range in {
				in[i] = curve(x)
			}
			return labToXYZ(device(in))
		}
	}
	const legacy = 65280.0 / 65535
	toPCS := p3ToXYZ.Scaled(32768.0 / 65535)
	linearXYZ := func(in []float64) []float64 {
		xyz := srgbToXYZ.Scaled(32768.0 / 65535).Apply(vector(in))
		return xyz[:]
	}
	inks := func([]float64) []float64 { return []float64{0.8, 0.8, 0.8, 1} }
	inkBlack := labToXYZ(press([]float64{0.64, 0.64, 0.64, 1}))[1]
	three, four, squares := curveSet(3, identityCurve), curveSet(4, identityCurve), parametric(0, 2)
	press16 := fixedOrderLUT(2, 4, 3, 3, square, encoded(press, legacy))
	pressElements := elementLUT("mAB ", 4, 3, three, nil, nil, gridElement(2, []byte{2, 3, 4, 5}, encoded(press, 1)), curveSet(4, squares))
	// The grid reverses the channels, and the matrix puts them back and adds an offset.
	reversed := func(in []float64) []float64 { return []float64{in[2], in[1], in[0]} }
	back := toPCS.Scaled(0.875).Times(matrix{{2: 1}, {1: 1}, {0: 1}})
	offset := toPCS.Apply(vector{0.125, 0.125, 0.125})
	everyElement := elementLUT("mAB ", 3, 3, three, fixed(slices.Concat(back[0][:], back[1][:], back[2][:], offset[:])...),
		curveSet(3, squares), gridElement(1, []byte{2, 4, 6}, reversed), curveSet(3, points(255, square)))
	return []specimen{
		{"lut8, Lab", RGB, writeProfile(2, "scnr", "RGB ", "Lab ", tags{"A2B0": fixedOrderLUT(1, 3, 3, 2, straight, encoded(screen, 1))}),
			meaning(screen, straight), 0, 1},
		{"lut16, XYZ", RGB, writeProfile(2, "mntr", "RGB ", "XYZ ", tags{"A2B1": fixedOrderLUT(2, 3, 3, 5, square, linearXYZ)}),
			through(srgbToXYZ, square), 0, 1},
		{"lut16, gray", Gray, writeProfile(2, "prtr", "GRAY", "Lab ", tags{"A2B1": fixedOrderLUT(2, 1, 3, 4, square, encoded(shade, legacy))}),
			meaning(shade, square), labToXYZ(vector{10})[1], 0.55},
		{"lut16, press", CMYK, writeProfile(2, "prtr", "CMYK", "Lab ", tags{
			"A2B0": fixedOrderLUT(2, 4, 3, 2, straight, encoded(press, 1)), "A2B1": press16, "B2A0": fixedOrderLUT(1, 3, 4, 2, straight, inks),
		}), meaning(press, square), inkBlack, 1},
		{"lutAToB, press", CMYK, writeProfile(4, "prtr", "CMYK", "Lab ", tags{
			"A2B0": pressElements, "A2B1": pressElements,
			"B2A0": elementLUT("mBA ", 3, 4, three, nil, nil, gridElement(2, []byte{2, 2, 2}, inks), four),
		}), meaning(press, square), inkBlack, 1},
		{"lutAToB, every element", RGB, writeProfile(4, "scnr", "RGB ", "XYZ ", tags{"A2B1": everyElement}),
			through(p3ToXYZ, func(x float64) float64 { return 0.125 + 0.875*square(square(x)) }), 0.125, 1},
		{"lutAToB, curves alone", RGB, writeProfile(4, "scnr", "RGB ", "XYZ ", tags{"A2B0": elementLUT("mAB ", 3, 3, curveSet(3, parametric(1, 1, 0.5, 0)))}),
			through(cie.Diagonal(vector{1, 1, 1}), straight), 0, 1},
	}
}

func specimens() []specimen { return append(curveSpecimens(), tableSpecimens()...) }
