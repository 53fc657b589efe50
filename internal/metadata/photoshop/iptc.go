package photoshop

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

// A dataset is one field of IPTC's Information Interchange Model (IIM 4.2, 1.5).
type dataset struct {
	record, number byte
	whole, value   []byte
}

const tagMarker = 0x1C

// parseIPTC returns the datasets up to the first fault, and whether there was none.
func parseIPTC(rest []byte) (datasets []dataset, ok bool) {
	const tagLen, extendedFlag = 5, 0x8000
	datasets = make([]dataset, 0, min(bytes.Count(rest, []byte{tagMarker}), len(rest)/tagLen, maxParts))
	for len(rest) >= tagLen && rest[0] == tagMarker && len(datasets) < maxParts {
		valueAt, length := tagLen, int64(binary.BigEndian.Uint16(rest[3:]))
		if length >= extendedFlag { // it then counts the bytes of the real length
			valueAt += int(length - extendedFlag)
			if valueAt > min(tagLen+4, len(rest)) {
				return datasets, false
			}
			length = 0
			for _, b := range rest[tagLen:valueAt] {
				length = length<<8 | int64(b)
			}
		}
		if length > int64(len(rest)-valueAt) {
			return datasets, false
		}
		end := valueAt + int(length)
		datasets = append(datasets, dataset{rest[1], rest[2], rest[:end], rest[valueAt:end]})
		rest = rest[end:]
	}
	return datasets, len(bytes.TrimLeft(rest, "\x00")) == 0
}

// isLocation is true of the content location's code and name, the city,
// sublocation, province or state, and the country's code and name.
func (d dataset) isLocation() bool {
	return d.record == 2 && slices.Contains([]byte{26, 27, 90, 92, 95, 100, 101}, d.number)
}

func iptcHasLocation(data []byte) bool {
	datasets, _ := parseIPTC(data)
	return slices.ContainsFunc(datasets, func(d dataset) bool {
		return d.isLocation() && len(bytes.Trim(d.value, " \x00")) > 0
	})
}

// isPreview is true of the preview's format, version and data, and of records 7 to 9, which hold the object itself.
func (d dataset) isPreview() bool {
	return d.record == 2 && 200 <= d.number && d.number <= 202 || 7 <= d.record && d.record <= 9
}

// isShape is true of the letter for portrait or landscape, and of record 3, which describes the pixels.
func (d dataset) isShape() bool { return d.record == 2 && d.number == 131 || d.record == 3 }

// editIPTC returns the datasets that are to stay.
func (e *editor) editIPTC(data []byte) []byte {
	datasets, ok := parseIPTC(data)
	if !ok && !e.Private() {
		return data
	}
	if !ok {
		e.remark("dropped IPTC data that cannot be parsed and so cannot be cleaned")
	}
	dropsPreview := e.Moved() || e.StripLocation && exif.HoldsMetadata(data)
	kept := make([]byte, 0, len(data))
	changed := !ok
	for _, d := range datasets {
		switch {
		case dropsPreview && d.isPreview():
			e.remark("dropped the preview in the IPTC data")
			changed = true
		case e.StripLocation && d.isLocation(), e.Reshaped() && d.isShape():
			changed = true
		default:
			kept = append(kept, d.whole...)
		}
	}
	if !changed {
		return data
	}
	return kept
}
