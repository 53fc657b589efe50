package imagefile

import (
	"errors"
	"io"

	"golang.org/x/image/tiff"

	"github.com/jpegkit/jpegkit/internal/exif"
)

// readTIFF returns the first page.
func readTIFF(s *source) (*File, error) {
	r := tiffStream{s.stream()}
	c, err := tiff.DecodeConfig(r)
	if err != nil {
		return nil, err
	}
	if err := s.admit(int64(c.Width), int64(c.Height)); err != nil {
		return nil, err
	}
	m, err := tiff.Decode(r)
	return &File{Image: m, orientation: tiffOrientation(s)}, err
}

// tiffOrientation reads just the header and the first directory, which may lie anywhere.
func tiffOrientation(s *source) int {
	head, _ := s.bytes(0, 8)
	t, ok := exif.Parse(head)
	if !ok {
		return 1
	}
	at := int64(t.First())
	directory, _ := s.bytes(at, max(min(s.size-at, 4096), 0))
	t.Order.PutUint32(head[4:], 8)
	return exif.Orientation(append(head, directory...))
}

// A TIFF says where each part lies and how long it is, so any read that passes
// the end shows that the file is cut off.
type tiffStream struct{ *stream }

func (r tiffStream) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.stream.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		r.exhausted = true
	}
	return n, err
}
