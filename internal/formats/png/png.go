package imagefile

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// maxPNGChunks bounds the chunks other than IDAT. image/png sets 4 KiB aside to
// skip each one, however short it is.
const maxPNGChunks = 1 << 17

var errTooManyChunks = fmt.Errorf("it has over %d chunks besides its pixels", maxPNGChunks)

// pngChunks is what image/png skips or does not tell.
type pngChunks struct {
	profile, exif               span
	dpi                         DPI
	cicp, gamma, chromaticities span
	isSRGB, isGray              bool
	depth                       int   // bits in a sample, or in an index to the palette
	dataLen                     int64 // in all IDAT chunks
}

func readPNG(s *source) (*File, error) {
	chunks, chunksErr := readPNGChunks(s)
	if errors.Is(chunksErr, errTooManyChunks) {
		return nil, chunksErr
	}
	// A fault in the header says more than a file's being cut off does.
	config, err := s.admitConfig(png.DecodeConfig)
	if err := cmp.Or(err, chunksErr); err != nil {
		return nil, err
	}
	if err := checkPNGData(config, chunks.dataLen); err != nil {
		return nil, err
	}
	f := &File{DPI: chunks.dpi, orientation: exif.Orientation(s.firstDirectory(chunks.exif)), exact: s.options.Exact}
	f.Image, err = png.Decode(bufio.NewReaderSize(s.stream(), 32<<10))
	if err != nil {
		return nil, err
	}
	if chunks.depth > 8 || f.IsGray() {
		f.Precision = chunks.depth
	}
	chunks.describeColors(s, f)
	return f, nil
}

// readPNGChunks also finds out early if the file is cut off.
func readPNGChunks(s *source) (c pngChunks, err error) {
	const headLen, checksumLen, physLen, perMetre = 8, 4, 9, 1
	w := window{source: s}
	for offset, others := int64(len(pngSignature)), 0; others <= maxPNGChunks; {
		head, err := w.peek(offset, headLen)
		if err != nil {
			return c, err
		}
		body := span{offset + headLen, int64(be.Uint32(head))}
		offset = body.offset + body.length + checksumLen
		kind := string(head[4:])
		if kind != "IDAT" {
			others++
		}
		switch {
		case kind == "IEND":
			return c, s.need(offset)
		case kind == "IDAT":
			c.dataLen += body.length
		case kind == "iCCP":
			c.profile = body
		case kind == "cICP":
			c.cicp = body
		case kind == "sRGB":
			c.isSRGB = true
		case kind == "gAMA":
			c.gamma = body
		case kind == "cHRM":
			c.chromaticities = body
		case kind == "IHDR":
			const depthAt, hasColor = 8, 2 // the colour type follows the depth
			form, err := w.peek(body.offset+depthAt, 2)
			if err != nil {
				return c, err
			}
			c.depth, c.isGray = int(form[0]), form[1]&hasColor == 0
		case kind == "eXIf":
			c.exif = body
		case kind == "pHYs" && body.length == physLen:
			p, err := w.peek(body.offset, physLen)
			if err != nil {
				return c, err
			}
			if p[8] == perMetre {
				c.dpi = dpiFromMetres(int64(be.Uint32(p)), int64(be.Uint32(p[4:])))
			}
		}
	}
	return c, errTooManyChunks
}

// checkPNGData makes sure that the pixels can be there before memory is spent on them.
func checkPNGData(c image.Config, dataLen int64) error {
	// Deflate codes at most 258 bytes in two bits, and a pixel has at least one bit.
	const mostPixelsPerByte = 4 * 258 * 8
	if int64(c.Width)*int64(c.Height)/mostPixelsPerByte > dataLen {
		return fmt.Errorf("%d bytes of data cannot hold %dx%d pixels", dataLen, c.Width, c.Height)
	}
	return nil
}

// inflateProfile unpacks an iCCP chunk: a name that ends in zero, a method, and
// zlib data. A damaged one gives an empty profile, which suits no output.
func inflateProfile(chunk io.Reader) []byte {
	r := bufio.NewReader(chunk)
	if _, err := r.ReadSlice(0); err != nil {
		return []byte{}
	}
	if method, err := r.ReadByte(); err != nil || method != 0 {
		return []byte{}
	}
	if z, err := zlib.NewReader(r); err == nil {
		if profile, err := io.ReadAll(io.LimitReader(z, maxProfile)); err == nil {
			return profile
		}
	}
	return []byte{}
}
