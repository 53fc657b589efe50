package imagefile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"image/png"
	"io"

	"github.com/jpegkit/jpegkit/internal/exif"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

func readPNG(s *source) (*File, error) {
	if _, err := s.admitConfig(png.DecodeConfig); err != nil {
		return nil, err
	}
	f := new(File)
	err := readPNGChunks(s, f)
	if err == nil {
		f.Image, err = png.Decode(bufio.NewReaderSize(s.stream(), 32<<10))
	}
	return f, err
}

// readPNGChunks picks up what image/png skips, and finds out early if the file is cut off.
func readPNGChunks(s *source, f *File) error {
	const headLen, checksumLen, physLen, perMetre = 8, 4, 9, 1
	var head [headLen]byte
	for offset := int64(len(pngSignature)); ; {
		if err := s.fill(head[:], offset); err != nil {
			return err
		}
		body, length := offset+headLen, int64(be.Uint32(head[:]))
		offset = body + length + checksumLen
		switch kind := string(head[4:]); {
		case kind == "IEND":
			return s.need(offset)
		case kind == "iCCP" || kind == "eXIf":
			p, err := s.bytes(body, length)
			if err != nil {
				return err
			}
			if kind == "eXIf" {
				f.orientation = exif.Orientation(p)
			} else {
				f.Metadata.ICC = inflateProfile(p)
			}
		case kind == "pHYs" && length == physLen:
			p, err := s.bytes(body, length)
			if err != nil {
				return err
			}
			if p[8] == perMetre {
				f.DPI = dpiFromMetres(int64(be.Uint32(p)), int64(be.Uint32(p[4:])))
			}
		}
	}
}

// inflateProfile unpacks an iCCP chunk: a name, a method, and zlib data. A
// damaged one gives an empty profile, which suits no output.
func inflateProfile(chunk []byte) []byte {
	_, packed, _ := bytes.Cut(chunk, []byte{0, 0})
	if z, err := zlib.NewReader(bytes.NewReader(packed)); err == nil {
		if profile, err := io.ReadAll(io.LimitReader(z, maxProfile)); err == nil {
			return profile
		}
	}
	return []byte{}
}
