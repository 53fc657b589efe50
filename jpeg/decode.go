package jpeg

import (
	"cmp"
	"context"
	"errors"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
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
	stated := file.Frame.Height
	if err := file.Begin(strips == nil); err != nil {
		return nil, err
	}
	renderFrom := func(f *frame.Frame, src render.Source) (image.Image, error) {
		picture.Truncated = f.Height < stated && file.IsDamaged()
		return render.Render(ctx, f, src, &picture)
	}

	// A sequential scan of all components goes straight to pixels, a strip at a time.
	if file.InOneScan() {
		planned := file.Frame.Height
		m, err := renderFrom(&file.Frame, file.Stream())
		if file.Frame.Height < planned && strips == nil {
			again, readErr := file.StartOver()
			if readErr != nil {
				return nil, readErr
			}
			if again {
				m, err = renderFrom(&file.Frame, file.Stream())
			}
		}
		if err != nil {
			return nil, err
		}
		return m, file.Finish()
	}

	// So can several scans that are in good order, side by side.
	if scans := file.Wavefront(); scans != nil {
		m, err := renderFrom(&scans.Frame, scans)
		if err == nil {
			return m, scans.Finish()
		}
		if !errors.Is(err, reader.ErrIrregular) {
			return nil, err
		}
	}

	// Otherwise the scans are collected as coefficients first.
	verdict := file.Collect(false)
	if reader.IsFailure(verdict) {
		return nil, verdict
	}
	if verdict != nil {
		file.Smooth(render.ShowsDetail(&file.Frame, &picture))
	}
	m, err := renderFrom(&file.Frame, render.Whole(&file.Frame))
	return m, cmp.Or(err, verdict)
}

// renderOptions says what picture to make, by the options and the file's metadata.
func (d *Decoder) renderOptions(strips func(image.Image) error) render.Options {
	o := &d.options
	picture := render.Options{
		RGBA: o.RGBA, Scale: o.Scale, Region: o.Region, Fit: o.Fit, Cover: o.Cover,
		PlainCMYK: o.PlainCMYK, Workers: o.Workers, Strips: strips, Into: o.Into,
	}
	if o.Orient {
		picture.Turn = orient.TurnFor(d.metadata.Orientation)
	}
	if o.SRGB {
		picture.Profile, d.profileErr = d.metadata.ToSRGB(d.file.Frame.ColorSpace)
	}
	return picture
}
