package imagefile

import (
	"errors"
	"fmt"

	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

func readJPEG(s *source) (*File, error) {
	o := s.options.JPEG
	header, err := jpeg.DecodeHeader(s.stream(), &o)
	if err == nil {
		err = s.admit(int64(header.Width), int64(header.Height))
	}
	if err != nil {
		return nil, err
	}
	f := &File{Metadata: *header.Metadata, Trailer: trailerOf(s)}
	o.MaxPixels = header.Width * header.Height
	staysYCbCr := header.ColorSpace == jpeg.YCbCr && s.options.KeepYCbCr
	o.RGBA = header.ColorSpace != jpeg.Gray && !staysYCbCr
	o.Orient = !s.options.NoOrient
	f.Image, err = jpeg.DecodeWith(s.stream(), &o)
	failed := err != nil && !errors.Is(err, jpeg.ErrDataLost)
	if f.Image == nil || failed {
		return nil, err
	}
	f.Damage = err
	if o.Orient {
		f.Metadata = *f.Metadata.Upright()
	}
	return f, nil
}

// trailerOf returns the number of bytes after EOI.
func trailerOf(s *source) int64 {
	r := jfif.NewReader(s.stream())
	for segment, err := r.Next(); err == nil; segment, err = r.Next() {
		if segment.Marker == jfif.EOI {
			return s.size - r.Offset()
		}
	}
	return 0
}

// jpegError keeps the codec's own words, which say more than this package could.
func jpegError(err error) error {
	if errors.Is(err, jpeg.ErrDataLost) {
		return fmt.Errorf("nothing can be shown: %w", err)
	}
	return err
}

// SuitsYCbCr reports whether a JPEG is best encoded again from its own YCbCr.
// That spares it two conversions, but chroma that had to grow would be blocky.
func SuitsYCbCr(o *jpeg.Options) bool {
	is420 := o.Subsampling == jpeg.SubsampleAuto || o.Subsampling == jpeg.Subsample420
	return o.Tune == jpeg.TuneNone && is420
}
