package exif

import (
	"bytes"
	"slices"
)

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
		switch {
		case f.removed, f.tag == tagXMP: // XMP is cleaned as XMP
		case f.tag == tagMakerNote && !e.trusts(f):
			f.removed = true
			e.remark("the camera's maker note" + reason)
		case isBroken:
			f.removed = true
			e.remark("an EXIF field that cannot be read is dropped")
		case e.hides(f.value):
			f.removed = true
			e.remark("an EXIF field" + reason)
		}
	}
}

// hides reports whether a picture or metadata that the edit is to hide is among the bytes.
func (e *editor) hides(data []byte) bool {
	return e.Cropped() && HoldsPicture(data) || e.StripLocation && HoldsMetadata(data)
}

// trusts reports whether a maker note can stay. Apple's must, since it says how bright the gain map is.
func (e *editor) trusts(f *field) bool {
	note := f.note
	if note == nil {
		return false
	}
	if e.Cropped() && note.hasPreview || e.StripLocation && note.hidesPlace {
		return false
	}
	return !e.hides(f.value) && !slices.ContainsFunc(note.beyond, func(s span) bool { return e.hides(e.Data[s.start:s.end]) })
}
