// Package formats is what the readers of formats other than JPEG share. A file
// goes in, and first its [Header] and then its [Picture] come out, as they are
// stored: nothing here turns, crops, resizes or converts colours.
//
// Each reader is a package below this one. This one imports none of them, so a
// program links only the readers that it names.
package formats

import (
	"context"
	"image"
	"io"
	"math"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/jfif"
)

// A Format reads one kind of file.
type Format struct{ reader *reader }

type reader struct {
	name string
	open func(*Source, *Header) (Decoder, error)
}

// A Decoder is what a reader keeps of a file's header. Its methods do not change it.
type Decoder interface {
	Decode(*Source, Options) (*Picture, error)
	// Memory returns the bytes that Decode allocates, leaving out buffers of a fixed size.
	Memory(Options) int64
}

// New returns the format that [Identify] calls name. Its open fills in a header,
// and calls [Source.Admit] as soon as it knows the picture's size.
func New(name string, open func(*Source, *Header) (Decoder, error)) Format {
	return Format{&reader{name, open}}
}

// Name returns the name in [Kind], or "" for the zero value.
func (f Format) Name() string {
	if f.reader == nil {
		return ""
	}
	return f.reader.name
}

// MaxProfile bounds the memory for a colour profile. It is more than JPEG can
// hold, so a profile that is cut here is refused by the encoder.
const MaxProfile = 1 << 24

// DPI is a resolution in pixels per inch. It is zero when the file gives none.
type DPI struct{ X, Y float64 }

const metresPerInch = 0.0254

// PerMetre returns a density in pixels per metre, or zeros if it states no size.
func PerMetre(d jfif.Density) (x, y uint32) {
	switch {
	case d.X == 0 || d.Y == 0:
	case d.Unit == jfif.PerInch:
		return uint32(math.Round(float64(d.X) / metresPerInch)), uint32(math.Round(float64(d.Y) / metresPerInch))
	case d.Unit == jfif.PerCentimetre:
		return 100 * uint32(d.X), 100 * uint32(d.Y)
	}
	return 0, 0
}

// DPIFromMetres converts pixels per metre.
func DPIFromMetres(x, y int64) DPI {
	if x <= 0 || y <= 0 {
		return DPI{}
	}
	return DPI{float64(x) * metresPerInch, float64(y) * metresPerInch}
}

// A Header is what a file says about its picture. It never changes after
// [Format.Open], and is safe for concurrent use.
type Header struct {
	Width, Height int // as stored
	Orientation   int // as in EXIF, 1 to 8
	Precision     int // bits in the file's samples; the picture has them at its own full range

	Gray      bool // the picture is an *image.Gray or *image.Gray16
	Inks      bool // it is an *image.CMYK
	Alpha     bool // it may have transparent pixels
	Animated  bool // it is the first of several frames
	MorePages bool // it is the first of several pages
	// HasMetadata says that the file holds dates, names, places or other text that is not read.
	HasMetadata bool
	DPI         DPI

	// Profile is the embedded one, or one made from the colours that the file
	// states. It is nil for sRGB, and empty if it is damaged.
	Profile []byte
	// OnlyGamma says that Profile was made here, and differs from sRGB only in its curve.
	OnlyGamma bool
	// ColorRemarks name what the file says of its colours that cannot be followed.
	ColorRemarks []string
	// MetadataRemarks name an orientation or a resolution that is lost to damage.
	MetadataRemarks []string

	source  Source // each call works on a copy
	decoder Decoder
}

// Open reads a file's header. It checks the size against maxPixels, as [CheckPixels]
// does, before it needs the rest of the file; so the start of a stream is enough to refuse it.
func (f Format) Open(at io.ReaderAt, size, maxPixels int64) (*Header, error) {
	size = max(size, 0)
	s := Source{Size: size, at: io.NewSectionReader(at, 0, size), ctx: context.Background(), maxPixels: maxPixels}
	h := &Header{Orientation: 1, Precision: 8}
	err := s.guard(func() error {
		start, err := s.Bytes(0, min(size, SignatureLen))
		if err != nil {
			return err
		}
		s.kind, err = Identify(start)
		if err != nil {
			return err
		}
		if s.kind.Name != f.Name() {
			return Worded(image.ErrFormat, "it is a %s file, which was not asked for", s.kind.Title)
		}
		h.source = s
		h.decoder, err = f.reader.open(&s, h)
		return err
	})
	if err != nil {
		return nil, err
	}
	return h, nil
}

// Options says how to decode. The zero value is ready to use.
type Options struct {
	Workers int // as in jpeg.DecodeOptions
	// Deep keeps samples of over 8 bits, in a picture of 16. Without it they may be cut to 8.
	Deep bool
	// Exact prefers the file's own numbers to any that would only look the same.
	Exact bool
	// Lazy leaves the pixels of a 24-bit BMP or PPM in the file, for a caller that
	// goes through the rows once. It must keep the file open, and check [Picture.LateError].
	Lazy bool
}

// A Picture is a file's pixels.
type Picture struct {
	Image   image.Image // from (0, 0) to the header's size
	Remarks []string    // on samples that were changed
	// InkAlpha is the alpha of an *image.CMYK, if the header has Inks and Alpha. The inks are not scaled by it.
	InkAlpha *image.Alpha

	lateError atomic.Pointer[error]
}

// Decode reads the pixels. It asks ctx whenever it reads from the file.
func (h *Header) Decode(ctx context.Context, o Options) (*Picture, error) {
	s := h.source
	s.ctx, s.workers = ctx, o.Workers
	var p *Picture
	err := s.guard(func() (err error) {
		p, err = h.decoder.Decode(&s, o)
		return err
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Memory returns the bytes that Decode allocates, garbage included.
func (h *Header) Memory(o Options) int64 {
	const fixed = 256 << 10 // buffers, palettes, and the state of a decompressor
	return fixed + h.decoder.Memory(o)
}
