package imagefile

import (
	"bufio"
	"errors"
	"image"

	"golang.org/x/image/webp"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

func readWebP(s *source) (*File, error) {
	const flagsAt, animated = 20, 0x02
	head, err := s.bytes(0, flagsAt+1)
	if err != nil {
		return nil, err
	}
	if err := s.need(8 + int64(le.Uint32(head[4:]))); err != nil {
		return nil, err
	}
	if string(head[12:16]) == "VP8X" && head[flagsAt]&animated != 0 {
		return nil, errors.New("it is an animation")
	}
	if _, err := s.admitConfig(webp.DecodeConfig); err != nil {
		return nil, err
	}
	m, err := webp.Decode(bufio.NewReader(s.stream()))
	if err != nil {
		return nil, err
	}
	switch m := m.(type) {
	case *image.YCbCr:
		toFullRange(m)
	case *image.NYCbCrA:
		toFullRange(&m.YCbCr)
	}
	f := &File{Image: m}
	return f, readWebPChunks(s, f, 8+int64(le.Uint32(head[4:])))
}

// readWebPChunks picks up the colour profile and the orientation.
func readWebPChunks(s *source, f *File, end int64) (err error) {
	const headLen = 8
	var profile, exifData span
	w := window{source: s}
	for offset := int64(12); offset+headLen <= end; {
		head, err := w.peek(offset, headLen)
		if err != nil {
			return err
		}
		body := span{offset + headLen, int64(le.Uint32(head[4:]))}
		switch string(head[:4]) {
		case "ICCP":
			profile = body
		case "EXIF":
			exifData = body
		}
		offset = body.offset + body.length + body.length%2
	}
	if err := s.need(exifData.offset + exifData.length); err != nil {
		return err
	}
	name, _ := w.peek(exifData.offset, int64(len(exif.Identifier)))
	if _, isNamed := exif.CutIdentifier(name); isNamed {
		exifData = span{exifData.offset + int64(len(name)), exifData.length - int64(len(name))}
	}
	f.orientation = exif.Orientation(s.firstDirectory(exifData))
	if profile != (span{}) {
		f.Metadata.ICC, err = s.bytes(profile.offset, min(profile.length, maxProfile))
	}
	return err
}

// toFullRange stretches lossy WebP's studio levels to the 0 to 255 that
// image.YCbCr stands for. The decoder leaves them as stored.
func toFullRange(m *image.YCbCr) { colorspace.StudioToFull(m.Y, m.Cb, m.Cr) }
