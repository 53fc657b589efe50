package metadata

import (
	"bytes"
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/photoshop"
	"github.com/jpegkit/jpegkit/jfif"
)

// exifIn reports whether a segment holds EXIF data, and returns that.
func exifIn(s jfif.Segment) (data []byte, ok bool) {
	data, ok = exif.CutIdentifier(s.Payload)
	return data, ok && s.Marker == jfif.APP1
}

func isEXIF(s jfif.Segment) bool {
	_, ok := exifIn(s)
	return ok
}

// continuesEXIF reports whether a segment carries on the EXIF data before it.
// DC-008 allows one segment, but some cameras and editors need more.
func continuesEXIF(s jfif.Segment) bool {
	data, ok := exifIn(s)
	_, hasHeader := exif.Parse(data)
	return ok && !hasHeader
}

// exifContinuations returns the places in m.Other of the segments that carry on m.EXIF.
func (m *Set) exifContinuations() (places []int) {
	for i, s := range m.Other {
		if len(m.EXIF) > 0 && continuesEXIF(s) {
			places = append(places, i)
		} else if isEXIF(s) {
			break
		}
	}
	return places
}

// An exifBlock is one TIFF structure, as pointers to its parts in a [Set].
type exifBlock []exifPart

// An exifPart is the bytes of a field after the first skip.
type exifPart struct {
	field *[]byte
	skip  int
}

// exifBlocks returns the file's EXIF structures, the main one first.
func (m *Set) exifBlocks() (blocks []exifBlock) {
	if len(m.EXIF) > 0 {
		blocks = []exifBlock{{{&m.EXIF, 0}}}
	}
	for i, s := range m.Other {
		part := exifPart{&m.Other[i].Payload, len(exif.Identifier)}
		if last := len(blocks) - 1; last >= 0 && continuesEXIF(s) {
			blocks[last] = append(blocks[last], part)
		} else if isEXIF(s) {
			blocks = append(blocks, exifBlock{part})
		}
	}
	return blocks
}

// allEXIF returns the data of every EXIF structure, and of Photoshop's copies.
func (m *Set) allEXIF() [][]byte {
	all := photoshop.EXIF(m.Other)
	for _, block := range m.exifBlocks() {
		all = append(all, block.join())
	}
	return all
}

func (b exifBlock) join() []byte {
	var parts [][]byte
	for _, p := range b {
		parts = append(parts, (*p.field)[p.skip:])
	}
	return slices.Concat(parts...)
}

// replace spreads data over the parts, which do not grow. Those that are left over become nil.
func (b exifBlock) replace(data []byte) {
	for _, p := range b {
		if len(data) == 0 {
			*p.field = nil
			continue
		}
		n := min(len(*p.field)-p.skip, len(data))
		*p.field, data = slices.Concat((*p.field)[:p.skip], data[:n]), data[n:]
	}
}

// followEXIF edits every EXIF structure. m.Other must be m's own.
func (m *Set) followEXIF(c change.Change, r *Report) {
	for _, block := range m.exifBlocks() {
		before := block.join()
		after, remarks := exif.Apply(before, c)
		r.remark(remarks...)
		if !bytes.Equal(before, after) {
			block.replace(after)
		}
	}
	m.Other = slices.DeleteFunc(m.Other, func(s jfif.Segment) bool { return s.Marker == jfif.APP1 && s.Payload == nil })
}
