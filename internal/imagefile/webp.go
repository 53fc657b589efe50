package imagefile

import (
	"bufio"
	"bytes"
	"errors"
	"image"

	"golang.org/x/image/webp"

	"github.com/jpegkit/jpegkit/internal/exif"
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
	var head [8]byte
	for offset := int64(12); offset+8 <= end && err == nil; {
		if err := s.fill(head[:], offset); err != nil {
			return err
		}
		length := int64(le.Uint32(head[4:]))
		switch string(head[:4]) {
		case "ICCP":
			f.Metadata.ICC, err = s.bytes(offset+8, min(length, maxProfile))
		case "EXIF":
			var data []byte
			data, err = s.bytes(offset+8, length)
			f.orientation = exif.Orientation(bytes.TrimPrefix(data, []byte("Exif\x00\x00")))
		}
		offset += 8 + length + length%2
	}
	return err
}

// toFullRange stretches lossy WebP's video levels (luma 16 to 235, chroma 16 to
// 240) to the 0 to 255 that image.YCbCr stands for. The decoder leaves them as
// stored, which would wash the picture out.
func toFullRange(m *image.YCbCr) {
	stretch(m.Y, 16, 0, 219)
	stretch(m.Cb, 128, 128, 224)
	stretch(m.Cr, 128, 128, 224)
}

// stretch moves the level from to the level to, and widens span levels to 255.
func stretch(plane []byte, from, to, span int) {
	var table [256]byte
	for v := range table {
		table[v] = byte(min(255, max(0, ((v-from)*255+to*span+span/2)/span)))
	}
	for i, v := range plane {
		plane[i] = table[v]
	}
}
