package jpeg

import (
	"errors"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/metadata"
)

func init() { image.RegisterFormat("jpeg", "\xff\xd8", Decode, DecodeConfig) }

// Reader is here for programs that name image/jpeg's type of this name.
//
// Deprecated: nothing needs it; any [io.Reader] will do.
type Reader interface {
	io.ByteReader
	io.Reader
}

// Decode reads a JPEG file. The result is an *image.Gray, *image.YCbCr or
// *image.CMYK, as from image/jpeg; or an *image.RGBA, for RGB files and for
// chroma layouts that [image.YCbCr] cannot express.
//
// If data is lost, Decode returns what it has of the picture, together with an
// error that matches [ErrDataLost]. What is missing is gray, or is left out if
// the header has overstated the height.
func Decode(r io.Reader) (image.Image, error) { return DecodeWith(r, nil) }

// DecodeWith is [Decode] with options.
func DecodeWith(r io.Reader, o *DecodeOptions) (image.Image, error) {
	options, err := checkDecodeOptions(r, o)
	if err != nil {
		return nil, err
	}
	m, err := decode(r, &options)
	return m, public(err)
}

func decode(r io.Reader, o *DecodeOptions) (image.Image, error) {
	var orientation metadata.OrientationFinder
	file := reader.Open(r, reader.Options{Limits: o.limits(), Metadata: &orientation})
	defer file.Close()
	if err := file.Begin(); err != nil {
		return nil, err
	}
	picture := render.Options{RGBA: o.RGBA, Scale: o.Scale, Into: o.Into, Workers: o.Workers}
	if o.Orient {
		picture.Turn = orient.TurnFor(int(orientation))
	}

	// A sequential scan of all components goes straight to pixels, a strip at a time.
	if file.InOneScan() {
		m, err := render.Render(&file.Frame, file.Stream(), picture)
		if err != nil {
			return nil, err
		}
		return m, file.Finish()
	}

	// Otherwise the scans are collected first.
	blocks := pages.Get[dct.Block](file.Frame.BlockCount())
	defer pages.Put(blocks)
	clear(blocks)
	file.Collect(blocks)
	verdict := file.Finish()
	if errors.Is(verdict, ErrLimit) {
		return nil, verdict
	}
	if verdict != nil {
		file.Smooth()
	}
	m, err := render.Render(&file.Frame, render.Whole(&file.Frame), picture)
	if err != nil {
		return nil, err
	}
	return m, verdict
}

// DecodeConfig returns a file's size and colour model. It reads only the header,
// unless that leaves the height to a DNL segment after the first scan: with a
// height of 0, or a placeholder of 32767 or more. No limit applies.
func DecodeConfig(r io.Reader) (image.Config, error) {
	if _, err := checkDecodeOptions(r, nil); err != nil {
		return image.Config{}, err
	}
	file := reader.Open(r, reader.Options{})
	defer file.Close()
	if err := file.ReadHeader(true); err != nil {
		return image.Config{}, public(err)
	}
	plan := render.NewPlan(&file.Frame, render.Options{Scale: 1})
	return image.Config{ColorModel: plan.Model, Width: file.Frame.Width, Height: file.Frame.Height}, nil
}

// A Header is what a file says before its first scan.
type Header struct {
	Width, Height int
	ColorSpace    ColorSpace
	Metadata      *Metadata
}

// DecodeHeader returns a file's metadata without decoding pixels. Of the
// options, only MaxMetadata applies.
func DecodeHeader(r io.Reader, o *DecodeOptions) (Header, error) {
	options, err := checkDecodeOptions(r, o)
	if err != nil {
		return Header{}, err
	}
	collector := &metadata.Collector{Limit: options.MaxMetadata}
	file := reader.Open(r, reader.Options{Metadata: collector})
	defer file.Close()
	if err := file.ReadHeader(false); err != nil {
		return Header{}, public(err)
	}
	return Header{file.Frame.Width, file.Frame.Height, ColorSpace(file.Frame.ColorSpace), (*Metadata)(collector.Assemble())}, nil
}

// DecodeCoefficients returns a file's quantized coefficients and all its
// metadata. It reads r to its end. Of the options, only the limits apply. As
// with [Decode], an error can come together with a result.
func DecodeCoefficients(r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	options, err := checkDecodeOptions(r, o)
	if err != nil {
		return nil, nil, err
	}
	collector := &metadata.Collector{Limit: options.MaxMetadata}
	file := reader.Open(r, reader.Options{Limits: options.limits(), Metadata: collector})
	defer file.Close()
	if err := file.Begin(); err != nil {
		return nil, nil, public(err)
	}
	file.Collect(make([]dct.Block, file.Frame.BlockCount()))
	if err = file.Finish(); err == nil {
		err = collector.ReadTrailer(file.Trailer())
	}
	if errors.Is(err, ErrLimit) {
		return nil, nil, err
	}
	c := &Coefficients{Width: file.Frame.Width, Height: file.Frame.Height, ColorSpace: ColorSpace(file.Frame.ColorSpace)}
	for _, component := range file.Frame.Components {
		c.Components = append(c.Components, Component(component))
	}
	return c, (*Metadata)(collector.Assemble()), public(err)
}
