package exif

import "slices"

// The tags that name a colour space (DC-008 4.6.5 and 4.6.7).
const (
	tagColorSpace          = 0xA001
	tagInteroperabilityIFD = 0xA005
	tagInteroperability    = 0x0001
)

// InSRGB returns a copy of data for the picture once it is converted to sRGB. A
// viewer that finds no profile goes by these tags, and would take it for Adobe RGB.
func InSRGB(data []byte) []byte {
	data = slices.Clone(data)
	t, ok := Parse(data)
	if !ok {
		return data
	}
	directory := t.Number(t.Find(t.First(), tagExifIFD))
	if directory == 0 {
		return data
	}
	const sRGB, adobeIndex, sRGBIndex = 1, "R03\x00", "R98\x00"
	t.setNumber(t.Find(directory, tagColorSpace), sRGB)
	if next := t.Number(t.Find(directory, tagInteroperabilityIFD)); next != 0 {
		if index := t.Find(next, tagInteroperability); index != nil && string(index[8:]) == adobeIndex {
			copy(index[8:], sRGBIndex)
		}
	}
	return data
}
