package jpeg

import (
	"context"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/codec/render"
)

// Samples is a picture as the numbers that its file stores: not scaled, not
// upsampled and not converted. Medical images and camera raw data need those.
type Samples struct {
	Width, Height int
	// Precision is the number of bits in a sample, 2 to 16.
	Precision int
	// ColorSpace is 0 if it is not known, as for two components.
	ColorSpace ColorSpace
	Planes     []SamplePlane
}

// A SamplePlane is one component of [Samples].
type SamplePlane struct {
	// H and V are the sampling factors, 1 to 4. A plane with the largest has the picture's size.
	H, V int
	// Pix has Height rows of Width samples.
	Pix           []uint16
	Width, Height int
}

// DecodeSamples returns the samples of a file of any process. Of the options, only the
// limits, Workers and ColorSpace apply. As with [Decode], an error can come together with a result.
func DecodeSamples(r io.Reader, o *DecodeOptions) (*Samples, error) {
	return newDecoder(r, o).DecodeSamples(context.Background())
}

// DecodeSamples returns the next picture as [DecodeSamples] does, or [io.EOF] after the last.
func (d *Decoder) DecodeSamples(ctx context.Context) (*Samples, error) {
	defer d.closePicture()
	if err := d.resume(ctx); err != nil {
		return nil, err
	}
	if err := d.file.Begin(); err != nil {
		return nil, public(err)
	}
	f, lifetime := &d.file.Frame, reader.UntilClose
	if f.Lossless {
		lifetime = reader.Kept // its samples are the result
	}
	verdict := d.file.Collect(lifetime)
	if reader.IsFailure(verdict) {
		return nil, verdict
	}
	s := &Samples{Width: f.Width, Height: f.Height, Precision: f.Bits(), ColorSpace: ColorSpace(f.ColorSpace)}
	for i, c := range f.Components {
		plane := SamplePlane{H: c.H, V: c.V, Pix: render.Samples(ctx, f, i)}
		plane.Width, plane.Height = f.Samples(i)
		s.Planes = append(s.Planes, plane)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return s, public(verdict)
}
