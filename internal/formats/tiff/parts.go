package imagefile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/jpeg"
)

// maxJPEGTables is more than all the tables that T.81 allows at once.
const maxJPEGTables = 1 << 13

// locateParts returns the strips or tiles, row by row and plane by plane. They
// must lie in the file, and may share their data only within bounds.
func (t *tiffForm) locateParts(d *tiffDirectory) ([]span, error) {
	n := int64(frame.CeilDiv(t.width, t.partWidth) * frame.CeilDiv(t.height, t.partHeight) * t.planes)
	offsets, lengths := d.numbers(tagStripOffsets, n), d.numbers(tagStripByteCounts, n)
	if t.isTiled && d.has(tagTileOffsets) {
		offsets, lengths = d.numbers(tagTileOffsets, n), d.numbers(tagTileByteCounts, n)
	}
	if d.err != nil {
		return nil, d.err
	}
	if found := min(len(offsets), len(lengths)); int64(found) < n {
		return nil, fmt.Errorf("it locates %d of its %d strips or tiles", found, n)
	}
	budget := 4*d.source.size + 1<<20 + 8*int64(t.width)*int64(t.height)
	parts := make([]span, n)
	for i := range parts {
		parts[i] = span{offsets[i], lengths[i]}
		if err := d.source.need(offsets[i] + lengths[i]); err != nil {
			return nil, err
		}
		budget -= lengths[i]
		if budget < 0 {
			return nil, errors.New("its strips or tiles use the same data too many times")
		}
	}
	return parts, nil
}

func (t *tiffForm) readPicture(d *tiffDirectory) (image.Image, error) {
	parts, err := t.locateParts(d)
	if err != nil {
		return nil, err
	}
	tables, err := d.bytes(tagJPEGTables, 1, maxJPEGTables)
	if err != nil {
		return nil, err
	}
	picture, err := newTIFFPicture(t, d)
	if err != nil {
		return nil, err
	}
	across, perPlane := frame.CeilDiv(t.width, t.partWidth), len(parts)/t.planes
	stored, row := bufio.NewReaderSize(nil, 32<<10), make([]byte, t.rowLen())
	for i, part := range parts {
		plane, left, top := i/perPlane, i%perPlane%across*t.partWidth, i%perPlane/across*t.partHeight
		area := image.Rect(left, top, min(left+t.partWidth, t.width), min(top+t.partHeight, t.height))
		var data io.Reader = io.NewSectionReader(d.source, part.offset, part.length)
		if t.isReversed && t.compression != tiffJPEG {
			data = reversedBits{data}
		}
		stored.Reset(data)
		rows, err := t.unpack(stored, tables, area.Size())
		if err == nil {
			err = t.readRows(rows, row, area, func(y int) { picture.store(row, plane, left, y, area.Dx()) })
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("too little data")
		}
		if err != nil {
			return nil, fmt.Errorf("strip or tile %d: %w", i, err)
		}
	}
	return picture.finish(), nil
}

// readRows fills row, and calls use, for each row of an area.
func (t *tiffForm) readRows(rows io.Reader, row []byte, area image.Rectangle, use func(y int)) error {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		if _, err := io.ReadFull(rows, row); err != nil {
			return err
		}
		use(y)
	}
	if t.compression == tiffDeflate || t.compression == tiffOldDeflate {
		// Reach the checksum, past the rows that hang over the edge.
		_, err := io.Copy(io.Discard, io.LimitReader(rows, int64(t.partHeight-area.Dy())*int64(len(row))+1))
		return err
	}
	return nil
}

// unpack returns the rows of a part, of which the picture shows the given size.
func (t *tiffForm) unpack(r *bufio.Reader, tables []byte, size image.Point) (io.Reader, error) {
	switch t.compression {
	case tiffHuffman, tiffGroup3, tiffGroup4:
		return &faxReader{stored: r, compression: t.compression, hasModeBits: t.hasModeBits, width: t.partWidth}, nil
	case tiffLZW:
		if start, _ := r.Peek(2); len(start) == 2 && start[0] == 0 && start[1]&1 != 0 {
			return nil, errors.New("old-style LZW compression")
		}
		return lzw.NewReader(r, lzw.MSB, 8), nil
	case tiffDeflate, tiffOldDeflate:
		return zlib.NewReader(r)
	case tiffPackBits:
		return &packBits{stored: r}, nil
	case tiffJPEG:
		return t.unpackJPEG(r, tables, size)
	}
	return r, nil
}

// unpackJPEG joins the shared tables and a part into one JPEG file (TIFF Technical Note 2).
func (t *tiffForm) unpackJPEG(r *bufio.Reader, tables []byte, size image.Point) (io.Reader, error) {
	const soi, eoi = "\xff\xd8", "\xff\xd9"
	if _, err := r.Discard(len(soi)); err != nil {
		return nil, err
	}
	// Only the container knows whether three components are RGB, so say it as Adobe does.
	adobe := []byte("\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00")
	if t.photometric == tiffYCbCr {
		adobe[len(adobe)-1] = 1
	}
	head := slices.Concat([]byte(soi), adobe, bytes.TrimSuffix(bytes.TrimPrefix(tables, []byte(soi)), []byte(eoi)))
	o := &jpeg.DecodeOptions{RGBA: true, Workers: 1, MaxPixels: (t.partWidth + 16) * (t.partHeight + 16)}
	m, err := jpeg.DecodeWith(io.MultiReader(bytes.NewReader(head), r), o)
	if err != nil {
		return nil, err
	}
	rgba, ok := m.(*image.RGBA)
	if !ok || !(image.Rectangle{Max: size}).In(rgba.Rect) {
		return nil, io.ErrUnexpectedEOF
	}
	rows := make([]byte, size.Y*t.rowLen())
	for y := range size.Y {
		dst, src := rows[y*t.rowLen():], rgba.Pix[y*rgba.Stride:]
		for x := range size.X {
			copy(dst[x*t.samples:][:t.samples], src[4*x:])
		}
	}
	return bytes.NewReader(rows), nil
}

// reversedBits undoes FillOrder 2.
type reversedBits struct{ stored io.Reader }

func (r reversedBits) Read(p []byte) (int, error) {
	n, err := r.stored.Read(p)
	for i, b := range p[:n] {
		p[i] = bits.Reverse8(b)
	}
	return n, err
}

// packBits undoes the run-length coding of TIFF 6.0 section 9.
type packBits struct {
	stored *bufio.Reader
	run    []byte // what is left of the current run
	buffer [128]byte
}

func (r *packBits) Read(p []byte) (int, error) {
	const noOperation = 128
	for len(r.run) == 0 {
		code, err := r.stored.ReadByte()
		switch {
		case err != nil:
		case code < noOperation:
			r.run = r.buffer[:code+1]
			_, err = io.ReadFull(r.stored, r.run)
		case code > noOperation:
			r.run = r.buffer[:257-int(code)]
			r.run[0], err = r.stored.ReadByte()
			for i := range r.run {
				r.run[i] = r.run[0]
			}
		}
		if err != nil {
			r.run = nil
			return 0, err
		}
	}
	n := copy(p, r.run)
	r.run = r.run[n:]
	return n, nil
}
