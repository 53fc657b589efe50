package testpic

import (
	"encoding/binary"
	"math"
)

// SwappingProfile returns an RGB profile whose effect is plain to see. Its samples
// are linear light, and its first channel is sRGB's blue and its third sRGB's red.
// So 128, 0, 255 is 255, 0, 188 in sRGB.
func SwappingProfile() []byte {
	return profile("RGB ", []tag{
		{"rXYZ", xyz(0.14307, 0.06061, 0.71410)}, {"gXYZ", xyz(0.38515, 0.71687, 0.09708)}, {"bXYZ", xyz(0.43607, 0.22249, 0.01392)},
		{"rTRC", linearCurve}, {"gTRC", linearCurve}, {"bTRC", linearCurve},
	})
}

// LinearGrayProfile returns a gray profile in which 128 is sRGB's 188.
func LinearGrayProfile() []byte { return profile("GRAY", []tag{{"kTRC", linearCurve}}) }

type tag struct{ name, data string }

const linearCurve = "curv\x00\x00\x00\x00\x00\x00\x00\x00" // it has no points (ICC.1 10.6)

func xyz(values ...float64) string {
	data := []byte("XYZ \x00\x00\x00\x00")
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(math.Round(v*65536)))
	}
	return string(data)
}

// profile returns a version 2 display profile (ICC.1 7.2 and 7.3).
func profile(space string, tags []tag) []byte {
	be, white := binary.BigEndian, xyz(0.9642, 1, 0.8249)
	tags = append(tags, tag{"wtpt", white})
	file := make([]byte, 128)
	copy(file[8:], "\x02\x10\x00\x00mntr"+space+"XYZ ")
	copy(file[36:], "acsp")
	copy(file[68:], white[8:])
	file = be.AppendUint32(file, uint32(len(tags)))
	var data []byte
	for _, t := range tags {
		file = be.AppendUint32(append(file, t.name...), uint32(132+12*len(tags)+len(data)))
		file, data = be.AppendUint32(file, uint32(len(t.data))), append(data, t.data...)
	}
	file = append(file, data...)
	be.PutUint32(file, uint32(len(file)))
	return file
}
