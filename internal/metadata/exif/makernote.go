package exif

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// A makerNote is a note of a known layout. Most are a directory like EXIF's own,
// after a signature. Their entries may point beyond the note's stated length.
type makerNote struct {
	beyond     []span  // the bytes outside the note that it refers to
	places     []place // the values that can hold a place
	hidesPlace bool    // there may be one more, which cannot be found
	hasPreview bool    // or may have, in a form that cannot be found
}

// A place is the value of a [placeTag], after its header.
type place struct {
	placeTag
	value []byte
}

// isStated is false of the dashes, spaces and zeros that a camera without a fix writes.
func (p place) isStated() bool {
	return p.mixed == "" && slices.ContainsFunc(p.value, func(b byte) bool { return b > ' ' && b != '-' && b != 0xFF })
}

// readMakerNote gives the first maker note its meaning, if its layout is known.
func (t *tree) readMakerNote() {
	maker := ""
	if f := t.root.find(tagMake); f != nil {
		maker = strings.ToLower(string(f.value))
	}
	for _, d := range t.all {
		if f := d.find(tagMakerNote); f != nil {
			f.note = t.parseNote(f.outside, maker)
			return
		}
	}
}

// parseNote returns nil if the layout is unknown, or the note cannot be followed.
func (t *tree) parseNote(whole span, maker string) (note *makerNote) {
	for i := range layouts {
		l := &layouts[i]
		if !l.matches(maker, t.Data[whole.start:whole.end]) {
			continue
		}
		if l.offsets == noOffsets {
			return &makerNote{hasPreview: true}
		}
		for _, order := range []binary.ByteOrder{t.Order, binary.BigEndian, binary.LittleEndian} {
			r := noteReader{TIFF: TIFF{t.Data, order}, layout: l, whole: whole, budget: 3 * len(t.Data)}
			if entries := r.entriesAt(int64(whole.start + l.directoryAt)); entries != nil {
				return r.read(entries)
			}
		}
		// The signature alone tells the maker, and so whether there can be a place.
		if note == nil && l.signature != "" {
			note = &makerNote{hidesPlace: l.tags.places != nil}
		}
	}
	return note
}

// A noteReader follows the entries of a note. Its positions are in the EXIF data.
type noteReader struct {
	TIFF
	*layout
	whole  span  // as the note's field states it
	origin int64 // of the offsets
	budget int   // as in a [tree]
	note   makerNote
}

// entriesAt returns the entries of a directory, or nil if the bytes do not look like one.
func (r *noteReader) entriesAt(at int64) (entries []Entry) {
	const maxEntries = 512 // real notes have under 200
	if at < headerLen || at+2 > int64(len(r.Data)) {
		return nil
	}
	count := int(r.Order.Uint16(r.Data[at:]))
	if count > maxEntries {
		return nil
	}
	r.budget -= count
	typeless := 0
	for e := range slices.Chunk(r.Slice(uint32(at+2), uint32(count*entryLen)), entryLen) {
		entries = append(entries, e)
		if sizeOf(r.Order.Uint16(e[2:])) == 0 {
			typeless++
		}
	}
	if 2*typeless >= len(entries) {
		return nil
	}
	return entries
}

// size returns the bytes in an entry's value.
func (r *noteReader) size(e Entry) int64 {
	return int64(sizeOf(r.Order.Uint16(e[2:]))) * int64(r.Order.Uint32(e[4:]))
}

func (r *noteReader) offset(e Entry) int64 { return int64(r.Order.Uint32(e[8:])) }

// read returns the note whose main directory has the entries.
func (r *noteReader) read(entries []Entry) *makerNote {
	at := int64(r.whole.start + r.directoryAt)
	r.origin = int64(r.whole.start + r.originAt)
	entriesEnd := at + int64(2+len(entries)*entryLen)
	isCertain := r.offsets == fromNote || r.findOrigin(at, entriesEnd, entries)
	for _, e := range entries {
		r.notePlace(e, isCertain)
	}
	pointsInside := func(e Entry) bool {
		return r.size(e) > 4 && entriesEnd <= r.offset(e) && r.offset(e) < int64(r.whole.end)
	}
	switch first, end := r.extent(entries); {
	case isCertain, slices.ContainsFunc(entries, pointsInside):
		r.follow(at, entries, 0)
	case end-first <= int64(r.whole.end)-entriesEnd:
		// An editor has moved the note with its values, and left their offsets stale.
	case first >= entriesEnd && end <= int64(len(r.Data)):
		r.follow(at, entries, 0) // Olympus's note may be its directory alone, with the values further on
	default:
		return nil
	}
	if r.budget < 0 {
		return nil
	}
	return &r.note
}

// extent returns the least and the greatest offset of the values that the data has room for.
func (r *noteReader) extent(entries []Entry) (first, end int64) {
	first = math.MaxUint32
	for _, e := range entries {
		if size := r.size(e); size > 4 && size <= int64(len(r.Data)) && r.offset(e) != 0 {
			first, end = min(first, r.offset(e)), max(end, r.offset(e)+size)
		}
	}
	return first, end
}

// findOrigin looks for the origin by which the first value follows the directory,
// with only a link and zeros between. Makers differ in it from model to model.
// If there is none, the origin is the start of the EXIF data.
func (r *noteReader) findOrigin(at, entriesEnd int64, entries []Entry) bool {
	const linkLen, lumixFT7 = 4, 12
	first, end := r.extent(entries)
	for _, r.origin = range []int64{0, int64(r.whole.start), at, lumixFT7} {
		start := r.origin + first
		if start < entriesEnd || start > int64(len(r.Data)) {
			continue
		}
		if isZero(r.Data[min(entriesEnd+linkLen, start):start]) {
			return true
		}
	}
	r.origin = 0
	return end == 0 // there are no such values
}

func isZero(data []byte) bool { return len(bytes.TrimLeft(data, "\x00")) == 0 }

// notePlace records an entry that can hold a place. Where its value lies may not be certain.
func (r *noteReader) notePlace(e Entry, isCertain bool) {
	i := slices.IndexFunc(r.tags.places, func(p placeTag) bool { return p.tag == r.Order.Uint16(e) })
	if i < 0 {
		return
	}
	var value []byte
	switch {
	case sizeOf(r.Order.Uint16(e[2:])) == 0:
	case r.size(e) <= 4:
		value = e[8 : 8+r.size(e)]
	case isCertain:
		value = r.claim(r.origin+r.offset(e), r.size(e))
	}
	if value == nil {
		r.note.hidesPlace = true
		return
	}
	tag := r.tags.places[i]
	r.note.places = append(r.note.places, place{tag, value[min(tag.headerLen, len(value)):]})
}

// follow claims a directory and all that it leads to.
func (r *noteReader) follow(at int64, entries []Entry, depth int) {
	const maxDepth = 2
	if entries == nil {
		return
	}
	r.claim(at, int64(2+len(entries)*entryLen))
	for _, e := range entries {
		target := r.origin + r.offset(e)
		if r.size(e) > 4 {
			r.claim(target, r.size(e))
		}
		isPointer := r.Order.Uint16(e[2:]) == typeIFD || slices.Contains(r.tags.directories, r.Order.Uint16(e))
		if isPointer && depth < maxDepth && r.budget >= 0 {
			r.follow(target, r.entriesAt(target), depth+1)
		}
	}
	for _, pair := range r.tags.previews {
		offset, length := r.long(entries, pair[0]), r.long(entries, pair[1])
		if offset > 0 && length > 0 && r.claim(r.origin+offset, length) != nil {
			r.note.hasPreview = true
		}
	}
}

// long returns the value of an entry that holds one integer of 32 bits, or else 0.
func (r *noteReader) long(entries []Entry, tag uint16) int64 {
	for _, e := range entries {
		if r.Order.Uint16(e) == tag && r.Order.Uint16(e[2:]) == typeLong && r.size(e) == 4 {
			return r.offset(e)
		}
	}
	return 0
}

// claim records that n bytes are in use, and returns them. It returns nil if the
// data lacks them, as it does a preview that follows the picture.
func (r *noteReader) claim(at, n int64) []byte {
	if at < headerLen || at+n > int64(len(r.Data)) || r.budget < 0 {
		return nil
	}
	s := span{int(at), int(at + n)}
	r.budget -= int(n)
	if s.start < r.whole.start || s.end > r.whole.end {
		r.note.beyond = append(r.note.beyond, s)
	}
	return r.Data[s.start:s.end]
}
