package jpeg

import (
	"cmp"
	"context"
	"errors"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/render"
)

// DecodeConfig returns a file's size and colour model. It reads only the header,
// unless that leaves the height to a DNL segment after the first scan: with a
// height of 0, or a placeholder of 32767 or more. No limit applies.
func DecodeConfig(r io.Reader) (image.Config, error) {
	d := newDecoder(r, nil)
	defer d.closePicture()
	if err := d.openPicture(context.Background(), false); err != nil {
		return image.Config{}, err
	}
	if err := d.file.ReadHeader(true); err != nil {
		return image.Config{}, public(err)
	}
	f := &d.file.Frame
	return image.Config{ColorModel: render.ModelOf(f), Width: f.Width, Height: f.Height}, nil
}

// A Header is what a file says before its first scan. No option changes it: the size is the stored one.
type Header struct {
	Width, Height int
	ColorSpace    ColorSpace
	Metadata      *Metadata
}

// DecodeHeader returns a file's metadata without decoding pixels. Of the
// options, only MaxMetadata applies.
func DecodeHeader(r io.Reader, o *DecodeOptions) (Header, error) {
	d := newDecoder(r, o)
	defer d.closePicture()
	if err := d.openPicture(context.Background(), true); err != nil {
		return Header{}, err
	}
	if err := d.file.ReadHeader(false); err != nil {
		return Header{}, public(err)
	}
	return d.takeHeader(), nil
}

// takeHeader returns what has been read, and stops collecting metadata.
func (d *Decoder) takeHeader() Header {
	f, all := &d.file.Frame, d.metadata.All
	d.metadata.All = nil
	return Header{Width: f.Width, Height: f.Height, ColorSpace: ColorSpace(f.ColorSpace), Metadata: (*Metadata)(all.Assemble())}
}

// DecodeCoefficients returns a file's quantized coefficients and all its
// metadata. It reads r to its end. Of the options, only the limits apply. As
// with [Decode], an error can come together with a result.
func DecodeCoefficients(r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	return DecodeCoefficientsContext(context.Background(), r, o)
}

// DecodeCoefficientsContext is [DecodeCoefficients], but returns the context's error soon after the context ends.
func DecodeCoefficientsContext(ctx context.Context, r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	d := newDecoder(r, o)
	defer d.closePicture()
	if err := d.readAhead(ctx, true); err != nil {
		return nil, nil, err
	}
	if err := d.file.Begin(false); err != nil {
		return nil, nil, public(err)
	}
	err := d.file.Collect(true)
	if err == nil {
		err = d.metadata.All.ReadTrailer(d.file.Trailer())
	}
	if errors.Is(err, ErrLimit) || err != nil && ctx.Err() != nil {
		return nil, nil, cmp.Or(ctx.Err(), err)
	}
	header := d.takeHeader()
	c := &Coefficients{Width: header.Width, Height: header.Height, ColorSpace: header.ColorSpace}
	for _, component := range d.file.Frame.Components {
		c.Components = append(c.Components, Component(component))
	}
	return c, header.Metadata, public(err)
}
