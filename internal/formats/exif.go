package formats

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

// TagEXIF points from the first directory of a TIFF structure to that of EXIF's own tags.
const TagEXIF = 34665

// IsMetadataTag reports whether a tag of TIFF or EXIF tells of more than how to show the picture.
func IsMetadataTag(tag uint16) bool {
	const document, description, maker, model, page, date, artist, computer, xmp, rating = 269, 270, 271, 272, 285, 306, 315, 316, 700, 18246
	const copyright = 33432 // from here on, tags tell of the photo, with these exceptions
	const profile, version, components, flashpix, colorSpace, width, height, interoperability = 34675, 36864, 37121, 40960, 40961, 40962, 40963, 40965
	if tag < copyright {
		return slices.Contains([]uint16{document, description, maker, model, page, date, artist, computer, xmp, rating}, tag)
	}
	return !slices.Contains([]uint16{TagEXIF, profile, version, components, flashpix, colorSpace, width, height, interoperability}, tag)
}

// ReadEXIF enters the orientation in a header, and whether there is more to
// lose. It reads only the starts of two directories, and passes over damage.
func (s *Source) ReadEXIF(h *Header, in Span) {
	const headerLen, countLen, entryLen, mostRead = 8, 2, 12, 4096
	head, _ := s.Bytes(in.Offset, min(in.Length, headerLen))
	t, ok := exif.Parse(head)
	if !ok {
		return
	}
	// visit moves a directory next to the header, and looks through its tags.
	visit := func(offset uint32) {
		at := min(int64(offset), in.Length)
		directory, _ := s.Bytes(in.Offset+at, min(in.Length-at, mostRead))
		t.Data = slices.Concat(head, directory)
		t.Order.PutUint32(t.Data[4:], headerLen)
		for i := 0; countLen+(i+1)*entryLen <= len(directory) && i < int(t.Order.Uint16(directory)); i++ {
			h.HasMetadata = h.HasMetadata || IsMetadataTag(t.Order.Uint16(directory[countLen+i*entryLen:]))
		}
	}
	visit(t.First())
	h.Orientation = exif.Orientation(t.Data)
	if offset := t.Number(t.Find(headerLen, TagEXIF)); offset != 0 {
		visit(offset)
	}
}
