package exif

import "slices"

// A role is what a directory describes.
type role int

const (
	ofPicture  role = iota // the first directory, and the Exif and interoperability directories below it
	ofPreview              // the directories that follow the first, and sub-images
	ofLocation             // a GPS directory
)

// A span is a range of bytes in the data.
type span struct{ start, end int }

// A field is an entry, with what it leads to.
type field struct {
	Entry
	tag, kind uint16
	value     []byte // nil if the data lacks it
	outside   span   // where the value lies, unless that is within the entry
	children  []*directory
	note      *makerNote // nil unless this is one of a known layout
	removed   bool
}

// A directory is an IFD.
type directory struct {
	span
	role   role
	fields []*field
	link   []byte // the offset of the next directory; nil if the data ends before it
	next   *directory
}

// A tree is all the directories that can be reached from the header.
type tree struct {
	TIFF
	root *directory
	all  []*directory
	seen map[uint32]bool
	// budget is the bytes that directories and values may still claim. They can
	// overlap, so without it the work would grow with the square of the data.
	budget int
	fields int // in all the directories
}

const (
	headerLen = 8

	// These keep the memory for a tree small. Real data has a few hundred fields and strips.
	maxDirectories = 64
	maxFields      = 1 << 14
	maxNumbers     = 1 << 10 // that are read of one field
)

// parseTree fails if there is no first directory. The tree shares data.
func parseTree(data []byte) (t *tree, ok bool) {
	header, ok := Parse(data)
	if !ok {
		return nil, false
	}
	t = &tree{TIFF: header, seen: map[uint32]bool{}, budget: 3 * len(data)}
	t.root = t.readDirectory(t.First(), ofPicture, true)
	if t.root == nil {
		return nil, false
	}
	t.readMakerNote()
	return t, true
}

// claim returns n bytes at an offset, if the data and the budget have them.
func (t *tree) claim(offset uint32, n uint64) (s span, ok bool) {
	inData := offset >= headerLen && uint64(offset)+n <= uint64(len(t.Data))
	if !inData || n > uint64(t.budget) {
		return span{}, false
	}
	t.budget -= int(n)
	return span{int(offset), int(offset) + int(n)}, true
}

// readDirectory returns nil for one that is missing, or was read before. Only
// the directories of whole images are chained; other links are often garbage.
func (t *tree) readDirectory(offset uint32, r role, chained bool) *directory {
	count := t.Slice(offset, 2)
	if count == nil || t.seen[offset] || len(t.all) == maxDirectories {
		return nil
	}
	n := min(int(t.Order.Uint16(count)), (len(t.Data)-int(offset)-2)/entryLen)
	s, ok := t.claim(offset, uint64(2+n*entryLen))
	if !ok || t.fields+n > maxFields {
		return nil
	}
	t.fields += n
	d := &directory{span: s, role: r, link: t.Slice(uint32(s.end), 4)}
	t.seen[offset], t.all = true, append(t.all, d)
	for e := range slices.Chunk(t.Data[s.start+2:s.end], entryLen) {
		d.fields = append(d.fields, t.readField(e))
	}
	for _, f := range d.fields {
		t.readChildren(f, r)
	}
	d.end += len(d.link)
	if chained && d.link != nil {
		d.next = t.readDirectory(t.Order.Uint32(d.link), ofPreview, true)
	}
	return d
}

func (t *tree) readField(e Entry) *field {
	f := &field{Entry: e, tag: t.Order.Uint16(e), kind: t.Order.Uint16(e[2:])}
	size := sizeOf(f.kind) * uint64(t.Order.Uint32(e[4:]))
	if sizeOf(f.kind) != 0 && size <= 4 {
		f.value = e[8 : 8+size]
	} else if s, ok := t.claim(t.Order.Uint32(e[8:]), size); ok && size > 0 {
		f.value, f.outside = t.Data[s.start:s.end], s
	}
	return f
}

func (t *tree) readChildren(f *field, r role) {
	if !f.isPointer() {
		return
	}
	switch f.tag {
	case tagExifIFD, tagInteroperabilityIFD:
	case tagGPSIFD:
		r = ofLocation
	default:
		r = ofPreview
	}
	offsets := []uint32{t.Order.Uint32(f.Entry[8:])} // whatever type the entry claims
	if f.tag == tagSubIFDs {
		offsets = t.numbers(f)
	}
	for _, offset := range offsets {
		if child := t.readDirectory(offset, r, f.tag == tagSubIFDs); child != nil {
			f.children = append(f.children, child)
		}
	}
}

func (f *field) isPointer() bool {
	return f.kind == typeIFD || slices.Contains([]uint16{tagExifIFD, tagGPSIFD, tagInteroperabilityIFD, tagSubIFDs}, f.tag)
}

// numbers returns the unsigned integers of a field, which may be nil.
func (t *tree) numbers(f *field) (values []uint32) {
	if f == nil {
		return nil
	}
	switch f.kind {
	case typeShort:
		for v := range slices.Chunk(f.value[:min(len(f.value), 2*maxNumbers)], 2) {
			values = append(values, uint32(t.Order.Uint16(v)))
		}
	case typeLong, typeIFD:
		for v := range slices.Chunk(f.value[:min(len(f.value), 4*maxNumbers)], 4) {
			values = append(values, t.Order.Uint32(v))
		}
	}
	return values
}

// setNumber makes a field hold one integer, whatever it held.
func (t *tree) setNumber(f *field, v uint16) {
	t.Order.PutUint32(f.Entry[4:], 1)
	f.outside = span{}
	if f.kind == typeLong {
		f.value = f.Entry[8:12]
		t.Order.PutUint32(f.value, uint32(v))
		return
	}
	f.kind, f.value = typeShort, f.Entry[8:10]
	t.Order.PutUint16(f.Entry[2:], typeShort)
	clear(f.Entry[8:])
	t.Order.PutUint16(f.value, v)
}

// find returns the first field with a tag, or nil.
func (d *directory) find(tag uint16) *field {
	for _, f := range d.fields {
		if f.tag == tag && !f.removed {
			return f
		}
	}
	return nil
}

// remove marks every field with one of the tags, and reports whether there was any.
func (d *directory) remove(tags ...uint16) (found bool) {
	for _, f := range d.fields {
		if slices.Contains(tags, f.tag) && !f.removed {
			f.removed, found = true, true
		}
	}
	return found
}

// pictureData returns where the coded or raw data of a directory's image lies.
// Data that is cut off counts as far as it goes.
func (t *tree) pictureData(d *directory) (spans []span) {
	for _, pair := range [][2]uint16{{tagThumbnail, tagThumbnailLength}, {tagStrips, tagStripLengths}, {tagTiles, tagTileLengths}} {
		offsets, lengths := t.numbers(d.find(pair[0])), t.numbers(d.find(pair[1]))
		for i := range min(len(offsets), len(lengths)) {
			end := min(uint64(offsets[i])+uint64(lengths[i]), uint64(len(t.Data)))
			if offsets[i] >= headerLen && uint64(offsets[i]) < end {
				spans = append(spans, span{int(offsets[i]), int(end)})
			}
		}
	}
	return spans
}
