package imagefile

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// readJPEG leaves turning, cropping, shrinking and colour conversion to the
// decoder, which does them as the file streams past.
func readJPEG(s *source) (*File, error) {
	header, err := jpeg.DecodeHeader(s.stream(), &s.options.JPEG)
	if err == nil {
		err = formats.CheckPixels(int64(header.Width), int64(header.Height), s.options.MaxPixels)
	}
	if err != nil {
		return nil, err
	}
	if header.ColorSpace == 0 {
		return readTwoComponents(s, header)
	}
	f := &File{Metadata: *header.Metadata, Precision: header.Precision(), Lossless: header.Lossless(), space: spaceOf(header.ColorSpace)}
	o, err := s.options.decodeOptions(header, f.conversion(&s.options, header.ColorSpace == jpeg.Gray) != nil)
	if err != nil {
		return nil, err
	}
	stream := s.stream()
	buffered := bufio.NewReaderSize(stream, 32<<10) // from this, the decoder takes nothing after EOI
	f.Image, err = jpeg.DecodeWith(buffered, &o)
	failed := err != nil && !errors.Is(err, jpeg.ErrDataLost)
	if f.Image == nil || failed {
		return nil, err
	}
	offset, _ := stream.Seek(0, io.SeekCurrent)
	f.Damage, f.Trailer = err, s.size-offset+int64(buffered.Buffered())
	if deep, ok := f.Image.(*image.Gray16); ok && !s.options.Deep {
		f.Image = narrowed(deep)
	}
	if err := f.keepSamples(s, header, &o); err != nil {
		return nil, err
	}
	if f.space == icc.CMYK {
		f.noteLostInks(&s.options)
	}
	mayStopEarly := !o.Region.Empty() || o.Cover || f.Damage != nil
	if mayStopEarly {
		f.Trailer = trailerOf(s)
	}
	f.TrailerParts = nameTrailer(s, f)

	size := f.Image.Bounds().Size()
	f.Edit = metadata.Edit{
		Before: image.Pt(header.Width, header.Height), Upright: o.Orient, Crop: o.Region,
		Size: size, Resized: size.X*size.Y != header.Width*header.Height, Converted: f.Converted,
	}
	f.Quantization, err = jpeg.DecodeQuantization(s.stream(), &o)
	if err != nil {
		return nil, err
	}
	isUsual := f.Precision == 8 && (header.ColorSpace == jpeg.Gray || header.ColorSpace == jpeg.YCbCr)
	if isUsual && !f.Edit.Resized && !o.SRGB && f.Damage == nil {
		f.Original = s.at
	}
	if o.Cover {
		f.Edit.Cover(f.Edit.Change(f.Metadata.Orientation()).Turn.Size(f.Edit.Before), o.Fit)
	}
	if f.Converted {
		f.Metadata.ICC = nil
	}
	return f, nil
}

func spaceOf(space jpeg.ColorSpace) icc.Space {
	switch space {
	case jpeg.Gray:
		return icc.Gray
	case jpeg.CMYK, jpeg.YCCK:
		return icc.CMYK
	}
	return icc.RGB
}

// decodeOptions returns the decoder's options for a file with this header.
func (o *Options) decodeOptions(header jpeg.Header, toSRGB bool) (jpeg.DecodeOptions, error) {
	d := o.JPEG
	d.MaxPixels, d.Orient, d.SRGB = int(min(o.MaxPixels, math.MaxInt)), !o.NoOrient, toSRGB
	staysYCbCr := header.ColorSpace == jpeg.YCbCr && header.Precision() == 8 && o.KeepYCbCr && !toSRGB
	staysDeep := header.Precision() > 8 && o.Deep
	staysCMYK := spaceOf(header.ColorSpace) == icc.CMYK && o.KeepInks && !toSRGB
	d.RGBA = header.ColorSpace != jpeg.Gray && !staysYCbCr && !staysDeep && !staysCMYK

	scale := max(d.Scale, 1)
	whole := image.Pt(frame.CeilDiv(header.Width, scale), frame.CeilDiv(header.Height, scale))
	turned := d.Orient && header.Metadata.Orientation() != 1
	if turned && orient.TurnFor(header.Metadata.Orientation()).Transpose {
		whole.X, whole.Y = whole.Y, whole.X
	}
	part, err := o.cropped(whole)
	size, _ := o.boxed(part)
	switch {
	case err != nil || o.Canvas == nil || size == part: // only a box bounds the memory, whatever the header claims
	case d.RGBA, staysYCbCr && turned:
		d.Into = o.Canvas.rgba(size)
	case staysYCbCr:
		d.Into = o.Canvas.ycbcr(size)
	}
	return d, err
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

// nameTrailer names what the start of a file's trailer holds.
func nameTrailer(s *source, f *File) string {
	const enough = 8 << 20 // a video comes last, and is known by its first bytes
	if f.Trailer <= 0 {
		return ""
	}
	m := metadata.Set(f.Metadata)
	m.Trailer, _ = io.ReadAll(io.NewSectionReader(s.at, s.size-f.Trailer, min(f.Trailer, enough))) // what cannot be read has no name
	return trailer.Names(m.TrailerParts())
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
