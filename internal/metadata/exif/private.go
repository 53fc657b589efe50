package exif

import (
	"bytes"
	"slices"
)

// HasLocation reports whether a GPS directory holds coordinates or a place's name.
// Cameras that have no fix write a directory without them, or with zeros.
func HasLocation(data []byte) bool {
	t, ok := parseTree(data)
	if !ok {
		return false
	}
	for _, d := range t.all {
		if d.role == ofLocation && slices.ContainsFunc(d.fields, (*field).statesPlace) {
			return true
		}
	}
	return false
}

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

// HoldsPicture reports whether the start of a JPEG or PNG file is among the bytes.
// SOI's first byte is not looked for, since Minolta and Sony overwrite it.
func HoldsPicture(data []byte) bool {
	for rest := data; ; {
		_, after, found := bytes.Cut(rest, []byte("\xD8\xFF"))
		if !found || len(after) < 2 {
			return bytes.Contains(data, []byte("\x89PNG\r\n"))
		}
		marker, lengthHigh := after[0], after[1]
		isTableOrFrame := marker == 0xDB || marker == 0xC4 || marker == 0xC0
		isMetadata := marker&0xF0 == 0xE0 || marker == 0xFE
		followsSOI := bytes.HasSuffix(rest[:len(rest)-len(after)], []byte("\xFF\xD8\xFF"))
		if followsSOI && isMetadata || isTableOrFrame && lengthHigh <= 2 {
			return true
		}
		rest = after
	}
}

// HoldsMetadata reports whether a block of EXIF, XMP or IPTC is among the bytes.
func HoldsMetadata(data []byte) bool {
	return slices.ContainsFunc([]string{name, "http://ns.adobe.com/", "Photoshop 3.0"}, func(identifier string) bool {
		return bytes.Contains(data, []byte(identifier))
	})
}

// previewsHaveMetadata reports whether a preview may hold a location of its own.
func (t *tree) previewsHaveMetadata(pictures []span) bool {
	first, last := len(t.Data), 0
	for _, s := range pictures {
		first, last = min(first, s.start), max(last, s.end)
	}
	return first < last && HoldsMetadata(t.Data[first:last])
}

// removePreviews removes the thumbnail and every other image that a directory describes.
func (e *editor) removePreviews() {
	if !e.Reshaped() {
		e.remark("the EXIF thumbnail is dropped, since its own metadata may hold a location")
	}
	e.root.next = nil
	clear(e.root.link)
	for _, d := range e.all {
		d.remove(tagSubIFDs, tagThumbnail, tagThumbnailLength, tagStrips, tagStripLengths, tagTiles, tagTileLengths)
		for _, f := range d.fields {
			leadsToPreview := len(f.children) > 0 && f.children[0].role == ofPreview
			f.removed = f.removed || leadsToPreview
		}
	}
}

// removeUncleanable removes the fields that may hold what the edit is to hide.
func (e *editor) removeUncleanable(d *directory) {
	const reason = " is dropped, since it may hold a preview or a location"
	if d.remove(tagPhotoshop, tagPhotoshopLayers, tagDNGPrivate) {
		e.remark("other metadata within EXIF" + reason)
	}
	if e.StripLocation && d.remove(tagIPTC) {
		e.remark("other metadata within EXIF" + reason)
	}
	for _, f := range d.fields {
		isBroken := f.value == nil || f.isPointer() && f.children == nil
		hides := e.Cropped() && HoldsPicture(f.value) || e.StripLocation && HoldsMetadata(f.value)
		switch {
		case f.removed, f.tag == tagXMP: // XMP is cleaned as XMP
		case f.tag == tagMakerNote && (isBroken || hides || !e.trusts(f.value)):
			f.removed = true
			e.remark("the camera's maker note" + reason)
		case isBroken:
			f.removed = true
			e.remark("an EXIF field that cannot be read is dropped")
		case hides:
			f.removed = true
			e.remark("an EXIF field" + reason)
		}
	}
}

// makers are the notes that are known to hold previews only as JPEG, which can be
// found. Apple's must stay, since it says how bright the gain map is.
var makers = []struct {
	prefix      string
	namesPlaces bool
}{
	{"Apple iOS\x00", false},
	{"FUJIFILM", false},
	{"OLYMP", false},
	{"OM SYSTEM\x00", false},
	{"Nikon\x00", true},
	{"Panasonic\x00", true},
	{"SONY DSC ", true},
}

// trusts reports whether a maker note in which no picture was found can stay.
func (e *editor) trusts(note []byte) bool {
	for _, m := range makers {
		if bytes.HasPrefix(note, []byte(m.prefix)) {
			return !m.namesPlaces || !e.StripLocation
		}
	}
	// Canon's has no prefix, and begins with the count of its entries.
	maker := e.root.find(tagMake)
	isCanon := maker != nil && bytes.HasPrefix(maker.value, []byte("Canon"))
	return isCanon && len(note) >= 2 && 2+entryLen*int(e.Order.Uint16(note)) <= len(note)
}
