package jpeg

import (
	"cmp"
	"context"
	"errors"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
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
	model, err := render.ModelOf(f)
	if err != nil {
		return image.Config{}, public(err)
	}
	return image.Config{ColorModel: model, Width: f.Width, Height: f.Height}, nil
}

// A Header is what a file says before its first scan. No option changes it: the size is the stored one.
type Header struct {
	Width, Height int
	ColorSpace    ColorSpace // 0 for two components
	Metadata      *Metadata

	// These are zero for an ordinary file, so that its Header equals one made of the fields above.
	extraBits            int
	lossless, arithmetic bool
}

// Precision returns the number of bits in a sample: 8 or 12, or 2 to 16 in a lossless file.
func (h Header) Precision() int { return 8 + h.extraBits }

// Lossless reports whether the file holds exact samples, in place of DCT coefficients.
func (h Header) Lossless() bool { return h.lossless }

// WebSafe reports whether browsers show the file: it has 8 bits, the DCT, Huffman coding and a colour space.
func (h Header) WebSafe() bool {
	return h.extraBits == 0 && !h.lossless && !h.arithmetic && h.ColorSpace != 0
}

// DecodeHeader returns a file's metadata without decoding pixels. Of the
// options, only MaxMetadata applies.
func DecodeHeader(r io.Reader, o *DecodeOptions) (Header, error) {
	d := newDecoder(r, o)
	defer d.closePicture()
	err := d.readHeaderOnly()
	return d.header, err
}

// readHeaderOnly sets d.header, for a picture that will not be decoded.
func (d *Decoder) readHeaderOnly() error {
	if err := d.openPicture(context.Background(), true); err != nil {
		return err
	}
	if err := d.file.ReadHeader(false); err != nil {
		return public(err)
	}
	d.header = d.takeHeader()
	return nil
}

// takeHeader returns what has been read, and stops collecting metadata.
func (d *Decoder) takeHeader() Header {
	f, all := &d.file.Frame, d.metadata.All
	d.metadata.All = nil
	return Header{
		Width: f.Width, Height: f.Height, ColorSpace: ColorSpace(f.ColorSpace), Metadata: (*Metadata)(all.Assemble()),
		extraBits: f.Bits() - 8, lossless: f.Lossless, arithmetic: d.file.IsArithmetic(),
	}
}

// DecodeCoefficients returns a file's quantized coefficients and all its
// metadata. It reads r to its end. Of the options, only the limits apply. As
// with [Decode], an error can come together with a result.
//
// It is for writing the file again, so it leaves nothing behind in silence. Bytes that belong
// to no segment and no MCU, padding aside, give [ErrDataLost], though Decode passes over them.
// Where EOI is missing, what follows the last MCU is the [Metadata]'s Trailer.
func DecodeCoefficients(r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	return DecodeCoefficientsContext(context.Background(), r, o)
}

// DecodeCoefficientsContext is [DecodeCoefficients], but returns the context's error soon after the context ends.
func DecodeCoefficientsContext(ctx context.Context, r io.Reader, o *DecodeOptions) (*Coefficients, *Metadata, error) {
	d := newDecoder(r, o)
	d.maxUnread = d.options.MaxMetadata
	defer d.closePicture()
	if err := d.readToScan(ctx, true); err != nil {
		return nil, nil, err
	}
	if f := &d.file.Frame; f.Lossless || f.ColorSpace == 0 {
		return nil, nil, UnsupportedError("coefficients of a lossless file, or of two components; DecodeSamples reads those")
	}
	if err := d.file.Begin(); err != nil {
		return nil, nil, public(err)
	}
	err := d.file.Collect(reader.Kept)
	if err == nil {
		err = d.metadata.All.ReadTrailer(d.file.Trailer())
	}
	if errors.Is(err, ErrLimit) || err != nil && ctx.Err() != nil {
		return nil, nil, cmp.Or(ctx.Err(), err)
	}
	header := d.takeHeader()
	c := &Coefficients{Width: header.Width, Height: header.Height, ColorSpace: header.ColorSpace}
	if header.Precision() > 8 {
		c.Precision = header.Precision()
	}
	for _, component := range d.file.Frame.Components {
		c.Components = append(c.Components, Component(component))
	}
	return c, header.Metadata, public(err)
}
