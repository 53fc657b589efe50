package jpeg

import (
	"cmp"
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/planar"
)

// EncodeSamples writes samples as they are: not scaled, not subsampled and not
// converted. s is not changed. With [Options.Lossless] they may have any precision,
// and otherwise 8 or 12 bits. A lone plane gets the sampling factors 1x1.
//
// The options' Precision and ColorSpace must be 0 or those of s. Subsampling, Gray,
// Background, Tune and MaxBytes must be zero.
func EncodeSamples(w io.Writer, s *Samples, o *Options) error {
	return EncodeSamplesContext(context.Background(), w, s, o)
}

// EncodeSamplesContext is [EncodeSamples], but stops as [EncodeContext] does.
func EncodeSamplesContext(ctx context.Context, w io.Writer, s *Samples, o *Options) error {
	ctx = orBackground(ctx)
	if err := s.validate(); err != nil {
		return err
	}
	options := orDefault(o)
	converts := cmp.Or(options.Precision, s.Precision) != s.Precision || cmp.Or(options.ColorSpace, s.ColorSpace) != s.ColorSpace
	if converts || options.concernColours() || options.needsWholePicture() {
		return fault.Options("samples have their precision, subsampling and colours already, and cannot be tuned or given a byte budget")
	}
	options.Precision = s.Precision
	if _, err := checkOptions(w, &options); err != nil {
		return err
	}
	f := frame.Frame{Width: s.Width, Height: s.Height, ColorSpace: frame.ColorSpace(s.ColorSpace)}
	planes := make([]planar.Plane, len(s.Planes))
	for i, p := range s.Planes {
		planes[i] = planar.Plane(p)
		f.Components = append(f.Components, frame.Component{H: p.H, V: p.V})
	}
	if len(planes) == 1 { // its MCU is one data unit, whatever its factors (T.81 A.2.2)
		f.ColorSpace, f.Components[0] = frame.Gray, frame.Component{H: 1, V: 1}
	}
	options.complete(&f)
	if err := planar.Check(ctx, &f, planes); err != nil {
		return err
	}
	return writePlanes(ctx, w, &f, planes, &options)
}

// validate checks all but the planes' sizes and content.
func (s *Samples) validate() error {
	switch {
	case s == nil:
		return fault.Image("it is nil")
	case s.Precision < 2 || s.Precision > 16:
		return fault.Image("a precision of %d bits is outside 2 to 16", s.Precision)
	case len(s.Planes) < 1 || len(s.Planes) > 4:
		return fault.Image("it has %d planes, not 1 to 4", len(s.Planes))
	case s.ColorSpace != 0 && len(s.Planes) != frame.ColorSpace(s.ColorSpace).Components():
		return fault.Image("%d planes do not make %v", len(s.Planes), s.ColorSpace)
	}
	for _, p := range s.Planes {
		if min(p.H, p.V) < 1 || max(p.H, p.V) > 4 { // T.81 Table B.2
			return fault.Image("a sampling factor is out of range")
		}
	}
	return checkSize(s.Width, s.Height)
}

// encodePlanar is Encode for the options that need planes of samples.
func encodePlanar(ctx context.Context, w io.Writer, m image.Image, o *Options) error {
	src, err := planar.NewSource(m, o.Background)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	space := o.colorSpace(src.ColorSpace == frame.Gray)
	if o.Lossless {
		o.Precision = cmp.Or(o.Precision, src.Precision)
		if o.ColorSpace == 0 && !o.Gray {
			space = src.ColorSpace
		}
		if err := o.validate(); err != nil { // the precision is known only now
			return err
		}
	}
	f := o.layOut(src.Width, src.Height, space, nil)
	return writePlanes(ctx, w, &f, src.Planes(ctx, &f), o)
}

func writePlanes(ctx context.Context, w io.Writer, f *frame.Frame, planes []planar.Plane, o *Options) error {
	if err := planar.Fill(ctx, f, planes, o.Workers); err != nil {
		return err
	}
	e := newEncoder(w, o)
	err := e.writeFrame(ctx, f, 0)
	e.release()
	return err
}
