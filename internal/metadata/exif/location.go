package exif

import (
	"bytes"
	"slices"
)

var geoTIFF = []uint16{tagTiePoints, tagModelTransform, tagGeoKeys, tagGeoNumbers, tagGeoTexts}

// HasLocation reports whether a GPS directory, GeoTIFF's fields or the maker note
// holds coordinates or a place's name. For other metadata within, see [XMP], [IPTC] and [Photoshop].
func HasLocation(data []byte) bool {
	t, ok := parseTree(data)
	if !ok {
		return false
	}
	for _, d := range t.all {
		for _, f := range d.fields {
			inNote := f.note != nil && slices.ContainsFunc(f.note.places, place.isStated)
			isGeoTIFF := f.tag == tagTiePoints || f.tag == tagModelTransform
			if inNote || isGeoTIFF || d.role == ofLocation && f.statesPlace() {
				return true
			}
		}
	}
	return false
}

// statesPlace is for a field of a GPS directory. Cameras that have no fix write zeros.
func (f *field) statesPlace() bool {
	switch f.tag {
	case tagLatitude, tagLongitude, tagDestLatitude, tagDestLongitude:
		for fraction := range slices.Chunk(f.value, 8) {
			numerator := fraction[:min(4, len(fraction))]
			if len(bytes.Trim(numerator, "\x00")) > 0 {
				return true
			}
		}
	case tagAreaName:
		const encodingLen = 8 // the name of the character code comes first
		return len(f.value) > encodingLen && len(bytes.Trim(f.value[encodingLen:], "\x00 ")) > 0
	}
	return false
}

// removeLocation removes a directory's coordinates, and blanks the places in its maker note.
func (e *editor) removeLocation(d *directory) {
	d.remove(tagGPSIFD)
	d.remove(geoTIFF...)
	for _, f := range d.fields {
		if f.note != nil {
			for _, p := range f.note.places {
				if p.mixed != "" && !isZero(p.value) {
					e.remark(p.mixed + " in the maker note is dropped, since it may hold a location")
				}
				clear(p.value)
			}
		}
	}
}
