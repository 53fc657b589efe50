package cli

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"os"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
)

// gather gives random access to the rest of r. A regular file stays where it is.
// Anything else is read into memory, if checkStart accepts its first bytes, and
// up to the length that a picture within the limit on pixels can need.
func (p *pictureFlags) gather(r io.Reader, checkStart func([]byte) error) (*io.SectionReader, error) {
	if rest := restOfFile(r); rest != nil {
		start, err := io.ReadAll(io.NewSectionReader(rest, 0, formats.SignatureLen))
		return rest, cmp.Or(err, checkStart(start))
	}
	start, err := io.ReadAll(io.LimitReader(r, formats.SignatureLen))
	if err := cmp.Or(err, checkStart(start)); err != nil {
		return nil, err
	}
	limit := p.maxStreamLen()
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(start), r), limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, formats.Worded(jpeg.ErrLimit, "the picture is too large: the stream is over the limit of %d bytes (MaxPixels)", limit)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}

// maxStreamLen allows for four 16-bit samples a pixel, and for metadata.
func (p *pictureFlags) maxStreamLen() int64 {
	const most = math.MaxInt / 4 // gathering takes twice the length
	pixels := min(p.maxPixels, most/8)
	metadata := min(max(int64(p.maxMetadata), 2*formats.MaxProfile), most)
	return min(8*pixels+metadata, most)
}

// restOfFile returns nil unless r is a file whose length can be known.
func restOfFile(r io.Reader) *io.SectionReader {
	f, ok := r.(*os.File)
	if !ok {
		return nil
	}
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil || start >= info.Size() {
		return nil
	}
	return io.NewSectionReader(f, start, info.Size()-start)
}

func checkPictureStart(start []byte) error {
	_, err := formats.Identify(start)
	return err
}

// isPicture reports whether a path is a regular file that begins as a picture
// does. One that cannot be read counts too, so that reading it says why.
func isPicture(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return true
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, formats.SignatureLen))
	return checkPictureStart(start) == nil
}

// readAll returns a file's bytes, in memory of just their size.
func readAll(file *io.SectionReader) ([]byte, error) {
	if file.Size() > math.MaxInt/2 {
		return nil, errors.New("the file is too long to be held in memory")
	}
	data := make([]byte, file.Size())
	_, err := file.ReadAt(data, 0)
	return data, err
}
