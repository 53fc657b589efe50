package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// OpenOptions say which files are taken. Package photo documents the fields.
type OpenOptions struct {
	Formats                          []formats.Format
	AnyJPEG                          bool
	MaxFileSize, MaxMemory           int64 // 0 is no limit
	MaxPixels, MaxScans, MaxMetadata int   // 0 is package jpeg's default
}

// Limits returns those that package jpeg takes.
func (o *OpenOptions) Limits() jpeg.DecodeOptions {
	return jpeg.DecodeOptions{MaxPixels: o.MaxPixels, MaxScans: o.MaxScans, MaxMetadata: o.MaxMetadata}
}

// A Photo is a file whose header has been read. It never changes.
type Photo struct {
	Kind formats.Kind
	// Header is a JPEG's, with the profile that holds for it. Of other pictures it has the size as stored, and the profile and the density.
	Header jpeg.Header
	// Precision is the number of bits in the file's samples.
	Precision int

	options      OpenOptions
	turn         orient.Turn        // that makes it upright
	gray         bool               // it has one channel
	space        frame.ColorSpace   // that its profile must be for
	quantization *jpeg.Quantization // as stored, or nil

	other *formats.Header // unless it is a JPEG or an image
	image image.Image
	// hasHDRProfile goes with other. It asks once, since a very large profile is not cached.
	hasHDRProfile func() bool

	file   io.ReaderAt
	size   int64
	data   []byte    // the same, if it is in memory
	stream io.Reader // in place of a file, for a JPEG that can be decoded only once
}

// OpenAt reads a file's header.
func OpenAt(ctx context.Context, file io.ReaderAt, size int64, o OpenOptions) (*Photo, error) {
	if file == nil || size < 0 {
		return nil, fault.Options("the reader is nil, or its size is negative")
	}
	if err := cmp.Or(o.check(ctx), o.checkFileSize(size)); err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.NewSectionReader(file, 0, min(size, formats.SignatureLen)))
	if err != nil {
		return nil, err
	}
	kind, format, err := o.identify(start)
	if err != nil {
		return nil, err
	}
	p := &Photo{Kind: kind, options: o, file: file, size: size}
	if p.IsJPEG() {
		err = p.readJPEGHeader(ctx, p.reader())
	} else {
		err = p.readOtherHeader(format)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// FromImage takes a picture that is upright and in sRGB. One that cannot be read fails in each later call.
func FromImage(m image.Image, o OpenOptions) *Photo {
	p := &Photo{options: o, image: m, Precision: 8, space: frame.RGB, Header: jpeg.Header{Metadata: &jpeg.Metadata{}}}
	if _, err := raster.New(m, color.RGBA{}); err == nil {
		p.Header.Width, p.Header.Height, p.gray = m.Bounds().Dx(), m.Bounds().Dy(), isGray(m)
		if isDeep(m) {
			p.Precision = 16
		}
		if isCMYK(m) {
			p.space = frame.CMYK
		}
	}
	return p
}

func (o *OpenOptions) check(ctx context.Context) error {
	switch {
	case min(o.MaxFileSize, o.MaxMemory) < 0 || min(o.MaxPixels, o.MaxScans, o.MaxMetadata) < 0:
		return fault.Options("a limit is negative")
	case slices.Contains(o.Formats, formats.Format{}):
		return fault.Options("a format is the zero value")
	}
	return checkContext(ctx)
}

func checkContext(ctx context.Context) error {
	if ctx == nil {
		return fault.Options("the context is nil")
	}
	return ctx.Err()
}

func (o *OpenOptions) checkFileSize(size int64) error {
	if o.MaxFileSize > 0 && size > o.MaxFileSize {
		return fault.Limit("the file is over the limit of %d bytes (MaxFileSize)", o.MaxFileSize)
	}
	return nil
}

var jpegKind = formats.Kind{Name: "jpeg", Title: "JPEG"}

// identify returns the format of a file that begins so, and its reader unless that is JPEG's.
func (o *OpenOptions) identify(start []byte) (formats.Kind, formats.Format, error) {
	kind, err := formats.Identify(start)
	if err != nil || kind == jpegKind {
		return kind, formats.Format{}, err
	}
	i := slices.IndexFunc(o.Formats, func(f formats.Format) bool { return f.Name() == kind.Name })
	if i < 0 {
		return kind, formats.Format{}, formats.Worded(image.ErrFormat, "it is a %s file, and %q is not among the formats that are taken", kind.Title, kind.Name)
	}
	return kind, o.Formats[i], nil
}

// IsJPEG reports whether the photo is a JPEG file.
func (p *Photo) IsJPEG() bool { return p.Kind == jpegKind }

func (p *Photo) readJPEGHeader(ctx context.Context, r io.Reader) (err error) {
	limits := p.options.Limits()
	const shortRead = 4 << 10 // so that little is taken beyond the header
	d := jpeg.NewDecoder(readerFunc(func(p []byte) (int, error) { return r.Read(p[:min(len(p), shortRead)]) }), &limits)
	defer d.Reset(r) // which gives its memory back
	p.Header, err = d.HeaderContext(ctx)
	if err == io.EOF { //nolint:errorlint // the decoder's own, for a stream without a picture
		return jpeg.FormatError("the file has no picture")
	}
	if err != nil {
		return nothingShown(err)
	}
	h := p.Header
	if err := formats.CheckPixels(int64(h.Width), int64(h.Height), int64(p.options.MaxPixels)); err != nil {
		return err
	}
	if !h.WebSafe() && !p.options.AnyJPEG {
		return jpeg.UnsupportedError("browsers do not show this kind of JPEG, so it needs AnyJPEG: " + whyNotWebSafe(h))
	}
	p.Precision, p.turn = h.Precision(), orient.TurnFor(h.Metadata.Orientation())
	p.space = cmp.Or(frame.ColorSpace(h.ColorSpace), frame.Gray) // two components are shown side by side
	p.gray = p.space == frame.Gray
	h.Metadata.ICC = p.metadata().Profile(p.space) // few viewers know the mark for Adobe RGB, so a profile is kept for it
	p.quantization, err = d.Quantization()
	return err
}

func whyNotWebSafe(h jpeg.Header) string {
	switch {
	case h.Lossless():
		return "it is lossless"
	case h.Precision() != 8:
		return "it has 12 bits"
	case h.ColorSpace == 0:
		return "it has two components"
	}
	return "it is arithmetic coded"
}

func (p *Photo) readOtherHeader(format formats.Format) error {
	h, err := format.Open(p.file, p.size, int64(p.options.MaxPixels))
	if err != nil {
		return err
	}
	p.other, p.Precision, p.turn, p.gray = h, h.Precision, orient.TurnFor(h.Orientation), h.Gray
	p.Header = jpeg.Header{Width: h.Width, Height: h.Height, Metadata: &jpeg.Metadata{ICC: h.Profile, Density: densityOf(h.DPI)}}
	switch {
	case h.Inks:
		p.space = frame.CMYK
	case h.Gray || metadata.ProfileSuits(h.Profile, frame.Gray): // gray with alpha is decoded as colour, and only its profile tells
		p.space = frame.Gray
	default:
		p.space = frame.RGB
	}
	p.hasHDRProfile = sync.OnceValue(func() bool {
		transform := p.transformFor(new(Picture))
		return transform != nil && transform.HDR()
	})
	return nil
}

// densityOf rounds a resolution to JFIF's whole numbers, and drops one that they cannot hold.
func densityOf(dpi formats.DPI) jfif.Density {
	x, y := math.Round(dpi.X), math.Round(dpi.Y)
	if min(x, y) < 1 || max(x, y) > math.MaxUint16 {
		return jfif.Density{}
	}
	return jfif.Density{Unit: jfif.PerInch, X: uint16(x), Y: uint16(y)}
}

// reader returns the file from its start.
func (p *Photo) reader() io.Reader {
	if p.stream != nil {
		return p.stream
	}
	return io.NewSectionReader(p.file, 0, p.size)
}

// bytes returns a part of the file, which must not be written to.
func (p *Photo) bytes(offset, n int64) ([]byte, error) {
	if p.data != nil {
		return p.data[offset : offset+n : offset+n], nil
	}
	if n > math.MaxInt/2 {
		return nil, fault.Limit("the file is too long to be held in memory")
	}
	data := make([]byte, n)
	_, err := io.ReadFull(io.NewSectionReader(p.file, offset, n), data)
	return data, err
}

func (p *Photo) hold(data []byte) {
	p.file, p.size, p.data = bytes.NewReader(data), int64(len(data)), data
}

func (p *Photo) metadata() *metadata.Set { return (*metadata.Set)(p.Header.Metadata) }

func (p *Photo) hasTwoComponents() bool { return p.IsJPEG() && p.Header.ColorSpace == 0 }

// stored returns the size of the picture before it is turned upright.
func (p *Photo) stored() image.Point {
	if p.hasTwoComponents() {
		return image.Pt(2*p.Header.Width, p.Header.Height)
	}
	return image.Pt(p.Header.Width, p.Header.Height)
}

// Size returns the upright picture's, as the header states it.
func (p *Photo) Size() image.Point { return p.turn.Size(p.stored()) }

// Info is what a header tells. Package photo documents the fields.
type Info struct {
	Format                            string
	Width, Height                     int
	WebSafe, Alpha, Animated, GainMap bool
}

// Info may read a little of the file, to look at a gain map.
func (p *Photo) Info() Info {
	info := Info{Format: p.Kind.Name, Width: p.Size().X, Height: p.Size().Y}
	switch {
	case p.IsJPEG():
		info.WebSafe, info.GainMap = p.Header.WebSafe(), rewrite.HasGainMap(p.metadata(), p.file, p.size)
	case p.other != nil:
		info.WebSafe = slices.Contains([]string{"png", "gif", "webp", "bmp"}, p.Kind.Name)
		info.Alpha, info.Animated = p.other.Alpha, p.other.Animated
	case info.Width > 0:
		info.Alpha = mayHaveAlpha(p.image)
	}
	return info
}
