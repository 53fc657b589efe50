package exif

import (
	"bytes"
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/colorimetry"
)

// The values of ColorSpace, and of the interoperability index (CIPA DC-009).
const (
	sRGB         = 1
	adobeRGB     = 2 // in no standard, but some cameras write it
	uncalibrated = 0xFFFF

	sRGBIndex, adobeIndex = "R98", "R03"
)

const rationalLen = 8

// StatesAdobeRGB reports whether a camera names Adobe RGB without a profile. By DC-009 the colour
// space is then uncalibrated, and the index R03. Editors that lose the index may leave the primaries.
func StatesAdobeRGB(data []byte) bool {
	t, ok := Parse(data)
	if !ok {
		return false
	}
	details := t.Find(t.First(), tagExifIFD)
	space := t.Number(t.findBelow(details, tagColorSpace))
	if space == sRGB || space == adobeRGB {
		return space == adobeRGB // an editor that converts may forget the index
	}
	if index := t.findBelow(t.findBelow(details, tagInteroperabilityIFD), tagInteroperability); index != nil {
		return bytes.HasPrefix(index[8:], []byte(adobeIndex))
	}
	return space == uncalibrated && t.hasAdobePrimaries()
}

// findBelow is Find in the directory that an entry points to. The entry may be nil.
func (t TIFF) findBelow(pointer Entry, tag uint16) Entry {
	if pointer == nil {
		return nil
	}
	return t.Find(t.Order.Uint32(pointer[8:]), tag)
}

func (t TIFF) hasAdobePrimaries() bool {
	want := &colorimetry.AdobeRGB.Primaries
	e := t.Find(t.First(), tagPrimaries)
	if e == nil {
		return false
	}
	values := t.Slice(t.Order.Uint32(e[8:]), uint32(2*rationalLen*len(want)))
	for i := range len(values) / rationalLen {
		v := values[rationalLen*i:]
		if math.Round(100*float64(t.Order.Uint32(v))/float64(t.Order.Uint32(v[4:]))) != math.Round(100*want[i/2][i%2]) {
			return false
		}
	}
	return values != nil
}

// followColor names sRGB after a conversion. A viewer that finds no profile goes
// by these tags, and would take the picture for Adobe RGB.
func (e *editor) followColor(d *directory) {
	if !e.Converted {
		return
	}
	d.remove(tagProfile, tagWhitePoint, tagPrimaries, tagGamma, tagTransferFunction)
	for _, f := range d.fields {
		switch {
		case f.tag == tagColorSpace:
			e.setNumber(f, sRGB)
		case f.tag == tagInteroperability && bytes.HasPrefix(f.value, []byte(adobeIndex)):
			copy(f.value, sRGBIndex)
		}
	}
}
