package imagefile

import (
	"errors"
	"fmt"
	"io"

	"golang.org/x/image/tiff"

	"github.com/jpegkit/jpegkit/internal/metadata/exif"
)

// readTIFF returns the first page.
func readTIFF(s *source) (*File, error) {
	r := &tiffStream{stream: s.stream(), budget: 4*s.size + 1<<20}
	c, err := tiff.DecodeConfig(r)
	if err != nil {
		return nil, err
	}
	width, height := int64(c.Width), int64(c.Height)
	if err := s.admit(width, height); err != nil {
		return nil, err
	}
	directory := s.firstDirectory(span{0, s.size})
	if err := checkTIFFLayout(directory, width, height); err != nil {
		return nil, err
	}
	r.budget += 8 * width * height // equal strips may share their data
	m, err := tiff.Decode(r)
	f := &File{Image: m, orientation: exif.Orientation(directory)}
	f.Metadata.ICC = s.tiffProfile(directory)
	return f, err
}

// tiffProfile returns the colour profile (ICC.1 B.3), or nil if there is none. One
// that lies outside the file gives an empty profile, which suits no output.
func (s *source) tiffProfile(directory []byte) []byte {
	const tagProfile = 34675
	t, _ := exif.Parse(directory) // checkTIFFLayout has parsed it
	entry := t.Find(t.First(), tagProfile)
	if entry == nil {
		return nil
	}
	length, offset := int64(t.Order.Uint32(entry[4:])), int64(t.Order.Uint32(entry[8:]))
	profile, err := s.bytes(offset, min(length, maxProfile))
	if err != nil {
		return []byte{}
	}
	return profile
}

// checkTIFFLayout refuses strips or tiles that cost far more than the picture.
// Each one starts a decompressor, and a tile is unpacked whole, even where it
// hangs over the picture's edge.
func checkTIFFLayout(directory []byte, width, height int64) error {
	const tagRowsPerStrip, tagTileWidth, tagTileLength = 278, 322, 323
	t, ok := exif.Parse(directory)
	if !ok {
		return errors.New("the header cannot be read")
	}
	var sizes [3]int64
	for i, tag := range []uint16{tagRowsPerStrip, tagTileWidth, tagTileLength} {
		entry := t.Find(t.First(), tag)
		if entry != nil && !t.IsNumber(entry) {
			return fmt.Errorf("tag %d is not one number", tag)
		}
		sizes[i] = int64(t.Number(entry))
	}
	partWidth, partHeight := width, height
	if rows, tileWidth, tileHeight := sizes[0], sizes[1], sizes[2]; tileWidth > 0 && tileHeight > 0 {
		partWidth, partHeight = tileWidth, tileHeight
	} else if rows > 0 {
		partHeight = min(rows, height)
	}
	across, down := (width+partWidth-1)/partWidth, (height+partHeight-1)/partHeight
	// A strip for each of 65535 rows passes, and so do the smallest tiles, of 16x16.
	tooMany := across*down > 1<<16+width*height/256
	tooLarge := float64(across*partWidth)*float64(down*partHeight) > 4*float64(width*height)+1<<24
	if tooMany || tooLarge {
		return fmt.Errorf("%d parts of %dx%d pixels are out of proportion to a picture of %dx%d", across*down, partWidth, partHeight, width, height)
	}
	return nil
}

// A TIFF says where each part lies and how long it is. So any read that passes
// the end shows that the file is cut off, and parts that overlap could have the
// whole file read once for each row.
type tiffStream struct {
	*stream
	budget int64 // the bytes that may still be read
}

func (r *tiffStream) ReadAt(p []byte, offset int64) (int, error) {
	if r.budget < 0 {
		return 0, errors.New("its strips or tiles use the same data too many times")
	}
	n, err := r.stream.ReadAt(p, offset)
	r.budget -= int64(n)
	if errors.Is(err, io.EOF) {
		r.exhausted = true
	}
	return n, err
}
