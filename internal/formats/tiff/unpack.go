package tiff

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"image"
	"io"
	"math/bits"

	"golang.org/x/image/tiff/lzw"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
)

// An unpacker turns one part after another into rows, with the same buffers.
type unpacker struct {
	*form
	source *formats.Source
	stored *bufio.Reader
	row    []byte

	inflater io.Reader
	fax      faxReader
	runs     packBits
	jpeg     *jpeg.Decoder
}

func newUnpacker(t *form, d *directory) (u *unpacker, err error) {
	u = &unpacker{form: t, source: d.source, stored: bufio.NewReaderSize(nil, 32<<10), row: make([]byte, t.rowLen())}
	if t.compression == codedJPEG {
		u.jpeg, err = t.newJPEGDecoder(d)
	}
	return u, err
}

// unpackMemory returns the bytes that an unpacker allocates for all parts.
func (t *form) unpackMemory(fileLen int64) int64 {
	const lzwState = 22 << 10 // x/image's reader cannot be used again
	const faxPerPixel = 200   // two lists of up to two changes a pixel, which grow by appending
	row := int64(t.rowLen())
	switch t.compression {
	case codedHuffman, codedGroup3, codedGroup4:
		return 2*row + faxPerPixel*int64(t.partWidth)
	case codedLZW:
		return row + lzwState*t.partCount()
	case codedDeflate, codedOldDeflate:
		// A file may hold other pages, and this one's data is hardly longer than its rows.
		return row + formats.InflateMemory(min(fileLen, t.partCount()*int64(t.partHeight)*row))
	case codedJPEG:
		return row + t.jpegMemory()
	}
	return row
}

// unpack passes use the rows of a part, of which the picture shows the given size.
func (u *unpacker) unpack(part formats.Span, size image.Point, use func(y int, row []byte)) error {
	var data io.Reader = io.NewSectionReader(u.source, part.Offset, part.Length)
	if u.isReversed && u.jpeg == nil {
		data = reversedBits{data}
	}
	u.stored.Reset(data)
	if u.jpeg != nil {
		err := u.unpackJPEG(size, use)
		return cmp.Or(u.source.Stopped(), err)
	}
	rows, err := u.decompressor()
	if err != nil {
		return err
	}
	for y := range size.Y {
		// A few bytes can stand for many rows, so reading alone would seldom ask the context.
		_, err := io.ReadFull(rows, u.row)
		if err := cmp.Or(err, u.source.Stopped()); err != nil {
			return err
		}
		use(y, u.row)
	}
	if u.isDeflated() {
		// Reach the checksum, past the rows that hang over the edge.
		_, err = io.Copy(io.Discard, io.LimitReader(rows, int64(u.partHeight-size.Y)*int64(len(u.row))+1))
	}
	return err
}

func (u *unpacker) decompressor() (rows io.Reader, err error) {
	switch u.compression {
	case codedHuffman, codedGroup3, codedGroup4:
		u.fax = faxReader{
			stored: u.stored, compression: u.compression, hasModeBits: u.hasModeBits, width: u.partWidth,
			above: u.fax.above[:0], changes: u.fax.changes[:0], row: u.fax.row,
		}
		return &u.fax, nil
	case codedLZW:
		if start, _ := u.stored.Peek(2); len(start) == 2 && start[0] == 0 && start[1]&1 != 0 {
			return nil, formats.Unsupported("old-style LZW compression")
		}
		return lzw.NewReader(u.stored, lzw.MSB, 8), nil
	case codedDeflate, codedOldDeflate:
		if used, ok := u.inflater.(zlib.Resetter); ok {
			return u.inflater, used.Reset(u.stored, nil)
		}
		u.inflater, err = zlib.NewReader(u.stored)
		return u.inflater, err
	case codedPackBits:
		u.runs = packBits{stored: u.stored}
		return &u.runs, nil
	}
	return u.stored, nil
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
