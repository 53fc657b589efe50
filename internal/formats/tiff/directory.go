package tiff

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Tags of TIFF 6.0 (Appendix A), of its technical notes, of ICC.1 B.3 and of DNG.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagMake            = 271
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanar          = 284
	tagT4Options       = 292
	tagResolutionUnit  = 296
	tagTransfer        = 301
	tagPredictor       = 317
	tagWhitePoint      = 318
	tagPrimaries       = 319
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileLength      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagSubIFDs         = 330
	tagInkSet          = 332
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagProfile         = 34675
	tagDNGVersion      = 50706
)

// A directory is an image file directory (TIFF 6.0 section 2).
type directory struct {
	source  *formats.Source
	order   binary.ByteOrder
	wordLen int64 // of an offset or a count: 4, or 8 in BigTIFF
	fields  map[uint16]field
	next    int64 // the offset of the next directory, or 0
	err     error // the first failure of numbers
}

type field struct {
	kind  uint16
	count int64
	value []byte // the values if they fit into a word, or else their offset
}

// firstDirectory reads the header and the directory that it points to.
func firstDirectory(s *formats.Source) (*directory, error) {
	const bigVersion = 43
	head, err := s.Bytes(0, 4)
	if err != nil {
		return nil, err
	}
	file := &directory{source: s, order: binary.LittleEndian, wordLen: 4}
	if head[0] == 'M' {
		file.order = binary.BigEndian
	}
	if file.order.Uint16(head[2:]) == bigVersion {
		file.wordLen = 8
	}
	offset, err := s.Bytes(file.wordLen, file.wordLen)
	if err != nil {
		return nil, err
	}
	return file.directoryAt(file.unsigned(offset))
}

// directoryAt reads another directory of the same file.
func (d *directory) directoryAt(offset int64) (*directory, error) {
	countLen, entryLen := int64(2), 4+2*d.wordLen
	if d.wordLen == 8 {
		countLen = 8
	}
	head, err := d.source.Bytes(offset, countLen)
	if err != nil {
		return nil, err
	}
	count := d.unsigned(head)
	if count > math.MaxUint16 {
		return nil, fmt.Errorf("a directory claims %d tags", count)
	}
	entries, err := d.source.Bytes(offset+countLen, count*entryLen)
	if err != nil {
		return nil, err
	}
	other := &directory{source: d.source, order: d.order, wordLen: d.wordLen, fields: map[uint16]field{}}
	for e := entries; len(e) > 0; e = e[entryLen:] {
		if tag := d.order.Uint16(e); !other.has(tag) {
			other.fields[tag] = field{d.order.Uint16(e[2:]), d.unsigned(e[4:][:d.wordLen]), e[4+d.wordLen : entryLen]}
		}
	}
	if next, err := d.source.Bytes(offset+countLen+count*entryLen, d.wordLen); err == nil {
		other.next = d.unsigned(next)
	}
	return other, nil
}

// unsigned reads a number of 1, 2, 4 or 8 bytes. It is capped beyond the length
// of any file, so that sums cannot overflow.
func (d *directory) unsigned(p []byte) int64 {
	switch len(p) {
	case 1:
		return int64(p[0])
	case 2:
		return int64(d.order.Uint16(p))
	case 4:
		return int64(d.order.Uint32(p))
	}
	return int64(min(d.order.Uint64(p), 1<<48))
}

func (d *directory) has(tag uint16) bool { return d.fields[tag].count > 0 }

// bytes returns up to most values of a field, each of valueLen bytes.
func (d *directory) bytes(tag uint16, valueLen, most int64) ([]byte, error) {
	f := d.fields[tag]
	n := min(f.count, most) * valueLen
	if f.count*valueLen <= d.wordLen {
		return f.value[:n], nil
	}
	return d.source.Bytes(d.unsigned(f.value), n)
}

// integerLens has the bytes in a value of the types BYTE, SHORT, LONG and IFD, and of their signed and long forms.
var integerLens = map[uint16]int64{1: 1, 3: 2, 4: 4, 13: 4, 6: 1, 8: 2, 9: 4, 16: 8, 17: 8, 18: 8}

// numbers returns up to most values of a field that the picture depends on. A failure is left in d.err.
func (d *directory) numbers(tag uint16, most int64) []int64 {
	if !d.has(tag) || d.err != nil {
		return nil
	}
	valueLen := integerLens[d.fields[tag].kind]
	if valueLen == 0 {
		d.err = fmt.Errorf("tag %d is not a whole number", tag)
		return nil
	}
	var data []byte
	data, d.err = d.bytes(tag, valueLen, most)
	values := make([]int64, int64(len(data))/valueLen)
	for i := range values {
		values[i] = d.unsigned(data[int64(i)*valueLen:][:valueLen])
	}
	return values
}

// number returns a field's first value, or fallback if there is none.
func (d *directory) number(tag uint16, fallback int64) int64 {
	if values := d.numbers(tag, 1); len(values) > 0 {
		return values[0]
	}
	return fallback
}

// hint is number for a field that the picture can do without.
func (d *directory) hint(tag uint16, fallback int64) int64 {
	scratch := *d
	return scratch.number(tag, fallback)
}

// fractions returns n values of type RATIONAL. Those that cannot be read are 0.
func (d *directory) fractions(tag uint16, n int64) []float64 {
	const rational = 5
	values := make([]float64, n)
	data, err := d.bytes(tag, 8, n)
	if err != nil || d.fields[tag].kind != rational {
		return values
	}
	for i := range len(data) / 8 {
		if divisor := d.order.Uint32(data[8*i+4:]); divisor != 0 {
			values[i] = float64(d.order.Uint32(data[8*i:])) / float64(divisor)
		}
	}
	return values
}
