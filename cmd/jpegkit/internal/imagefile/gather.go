package imagefile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// Gather gives random access to the rest of r. A regular file stays where it is.
// Anything else is read into memory, if checkStart accepts its first bytes, and
// up to the length that a picture within the limit on pixels can need.
func Gather(r io.Reader, o Options, checkStart func([]byte) error) (*io.SectionReader, error) {
	if rest := restOfFile(r); rest != nil {
		start, err := io.ReadAll(io.NewSectionReader(rest, 0, formats.SignatureLen))
		return rest, cmp.Or(err, checkStart(start))
	}
	start, err := io.ReadAll(io.LimitReader(r, formats.SignatureLen))
	if err := cmp.Or(err, checkStart(start)); err != nil {
		return nil, err
	}
	limit := o.maxStreamLen()
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(start), r), limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%w: the stream is over the limit of %d bytes", ErrTooLarge, limit)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}

// maxStreamLen allows for four 16-bit samples a pixel, and for metadata.
func (o Options) maxStreamLen() int64 {
	const most = math.MaxInt / 4 // gathering takes twice the length
	pixels := min(cmp.Or(o.MaxPixels, DefaultMaxPixels), most/8)
	metadata := min(max(int64(o.JPEG.MaxMetadata), 2*formats.MaxProfile), most)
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

// CheckSignature fails unless a file begins as one of the formats that are read.
func CheckSignature(start []byte) error {
	_, err := formats.Identify(start)
	return err
}
