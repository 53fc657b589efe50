package jpeg

import (
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/codec/restore"
)

// This file names the stages of decoding. A file's bytes go in, package reader takes them to
// coefficients, package render takes those to pixels, and a picture comes out.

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
// chroma layouts that [image.YCbCr] cannot express. With over 8 bits a sample it
// is an *image.Gray16 or *image.RGBA64, scaled to the full range.
//
// If data is lost, Decode returns what it has of the picture, together with an
// error that matches [ErrDataLost]. What is missing is gray, or is left out if
// the header has overstated the height.
func Decode(r io.Reader) (image.Image, error) { return DecodeWith(r, nil) }

// DecodeWith is [Decode] with options.
func DecodeWith(r io.Reader, o *DecodeOptions) (image.Image, error) {
	return DecodeContext(context.Background(), r, o)
}

// DecodeContext is [DecodeWith], but returns the context's error soon after the
// context ends. It cannot interrupt a call to r.Read.
func DecodeContext(ctx context.Context, r io.Reader, o *DecodeOptions) (image.Image, error) {
	return newDecoder(r, o).DecodeContext(ctx)
}

// decode takes a picture whose header has been read through the stages. It goes to strips, unless that is nil.
func (d *Decoder) decode(ctx context.Context, strips func(image.Image) error) (image.Image, error) {
	file, picture := d.file, d.renderOptions(strips)
	if err := file.SettleSize(); err != nil {
		return nil, err
	}
	if !file.InOneScan() {
		return d.decodeScans(ctx, &picture)
	}

	// A sequential scan of all components goes straight to pixels, a strip at a time.
	if err := file.BeginFirstScan(); err != nil {
		return nil, err
	}
	planned := file.Frame.Height
	picture.Truncated = file.IsTruncated()
	m, err := render.Render(ctx, &file.Frame, file.Strips(), &picture)
	if file.Frame.Height < planned && strips == nil {
		m, err = d.startOver(ctx, &picture, m, err)
	}
	if err != nil {
		return nil, err
	}
	return m, file.Finish()
}

// startOver renders a picture again that has turned out lower than it was laid out for. Where the file cannot be read again, the first result stands.
func (d *Decoder) startOver(ctx context.Context, picture *render.Options, first image.Image, firstErr error) (image.Image, error) {
	again, err := d.file.StartOver()
	switch {
	case err != nil:
		return nil, err
	case !again:
		return first, firstErr
	}
	picture.Truncated = d.file.IsTruncated()
	return render.Render(ctx, &d.file.Frame, d.file.Strips(), picture)
}

// renderOptions says what picture to make, by the options and the file's metadata.
func (d *Decoder) renderOptions(strips func(image.Image) error) render.Options {
	o := &d.options
	picture := render.Options{
		RGBA: o.RGBA, Scale: o.Scale, Region: o.Region, Fit: o.Fit, Cover: o.Cover,
		PlainCMYK: o.PlainCMYK, Workers: o.Workers, Strips: strips, Into: o.Into, Accelerator: d.accelerator,
	}
	if o.Orient {
		picture.Turn = orient.TurnFor(d.metadata.Orientation)
	}
	if o.Restore {
		picture.Filter = &restore.Fitted
	}
	if o.SRGB {
		picture.Profile, d.profileErr = d.metadata.ToSRGB(d.file.Frame.ColorSpace)
	}
	return picture
}
