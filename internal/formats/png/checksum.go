package png

import (
	"hash/crc32"
	"slices"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// isAncillary reports whether a picture can be shown without a kind of chunk. Bit 5 of its first letter says so.
func isAncillary(kind string) bool { return kind[0]&0x20 != 0 }

// isDamaged checks an ancillary chunk whose content is used, and remarks on what is lost with it.
// The checksums of other ancillary chunks are never looked at, and image/png checks the critical ones.
func (c *chunks) isDamaged(w *formats.Window, kind string, body formats.Span) (bool, error) {
	var effect string
	remarks := &c.file.ColorRemarks
	switch kind {
	case "iCCP", "cICP", "sRGB", "gAMA", "cHRM":
		effect = "colours may be off"
	case "tRNS":
		effect = "nothing is transparent"
	case "eXIf":
		remarks, effect = &c.file.MetadataRemarks, "the picture may not be upright"
	case "pHYs":
		remarks, effect = &c.file.MetadataRemarks, "its resolution is not known"
	default:
		return false, nil
	}
	holds, err := checksumHolds(w, body)
	if err != nil || holds {
		return false, err
	}
	if text := "its " + kind + " chunk has a bad checksum and is dropped, so " + effect; !slices.Contains(*remarks, text) {
		*remarks = append(*remarks, text)
	}
	return true, nil
}

// checksumHolds compares the CRC of a chunk's kind and body with the one that follows them.
func checksumHolds(w *formats.Window, body formats.Span) (bool, error) {
	const kindLen = 4
	var sum uint32
	for at := body.Offset - kindLen; at < body.End(); at += formats.WindowLen {
		data, err := w.Peek(at, min(body.End()-at, formats.WindowLen))
		if err != nil {
			return false, err
		}
		sum = crc32.Update(sum, crc32.IEEETable, data)
	}
	stated, err := w.Peek(body.End(), checksumLen)
	return err == nil && be.Uint32(stated) == sum, err
}
