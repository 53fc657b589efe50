package colorimetry

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

var be = binary.BigEndian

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
	xyzTag := func(name string, v cie.Vector) tag { return tag{name, fixed([]byte("XYZ \x00\x00\x00\x00"), v[:]...)} }
	curveTag := func(name string, t ToneCurve) tag {
		return tag{name, fixed([]byte("para\x00\x00\x00\x00\x00\x03\x00\x00"), t.gamma, t.a, t.b, t.c, t.d)}
	}
	space, tags := "GRAY", []tag{{"desc", profileText(cmp.Or(c.Name, "Colours as the file stated them"))}, {"cprt", profileText("No copyright")}, xyzTag("wtpt", cie.D50)}
	if isGray {
		tags = append(tags, curveTag("kTRC", c.Curves[0]))
	} else {
		space = "RGB "
		for i, colorant := range c.ToPCS().Transposed() {
			channel := "rgb"[i : i+1]
			tags = append(tags, xyzTag(channel+"XYZ", colorant), curveTag(channel+"TRC", c.Curves[i]))
		}
		chad := []byte("sf32\x00\x00\x00\x00")
		for _, row := range c.Adaptation() {
			chad = fixed(chad, row[:]...)
		}
		tags = append(tags, tag{"chad", chad})
	}
	version := "\x04\x30\x00\x00"
	if c.CICP != [4]byte{} {
		version, tags = "\x04\x40\x00\x00", append(tags, tag{"cicp", append([]byte("cicp\x00\x00\x00\x00"), c.CICP[:]...)})
	}

	profile = make([]byte, headerLen)
	const date = "\x07\xea\x00\x01\x00\x01\x00\x00\x00\x00\x00\x00" // fixed, so that output repeats
	copy(profile[8:], version+"mntr"+space+"XYZ "+date+"acsp")
	copy(profile[68:], fixed(nil, cie.D50[:]...))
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
