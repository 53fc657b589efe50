package imagefile

import (
	"image/color"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
)

// IsGray reports whether the picture has one channel.
func (f *File) IsGray() bool {
	model := f.Image.ColorModel()
	return model == color.GrayModel || model == color.Gray16Model
}

// IsCMYK reports whether the picture is in inks.
func (f *File) IsCMYK() bool { return f.Image.ColorModel() == color.CMYKModel }

// IsOpaque reports whether nothing shows through the picture.
func (f *File) IsOpaque() bool {
	m, mayHaveAlpha := f.Image.(interface{ Opaque() bool })
	return !mayHaveAlpha || m.Opaque()
}

// conversion returns the transform to sRGB, or nil if the pixels stay as they are.
// It records the outcome.
func (f *File) conversion(o *Options, isGray bool) *icc.Transform {
	broken := (*metadata.Set)(&f.Metadata).HasBrokenProfile()
	hasProfile := f.Metadata.ICC != nil || broken
	if !hasProfile || o.WantsSRGB == nil || !o.WantsSRGB(f.Metadata.ICC, isGray) {
		return nil
	}
	if broken {
		f.ProfileError = metadata.ErrBrokenProfile
		return nil
	}
	transform, err := icc.ToSRGB(f.Metadata.ICC, f.space)
	f.Converted, f.ProfileError = err == nil, err
	if err != nil || transform.Identity() {
		return nil
	}
	return transform
}

// convert does for a picture of another format what the decoder's SRGB does for a JPEG.
func (f *File) convert(o *Options) error {
	f.space = icc.RGB
	// Gray with alpha is decoded as colour, and only its profile tells.
	if f.IsGray() || metadata.ProfileSuits(f.Metadata.ICC, frame.Gray) {
		f.space = icc.Gray
	}
	if f.IsCMYK() {
		f.space = icc.CMYK
	}
	if transform := f.conversion(o, f.IsGray()); transform != nil {
		if err := f.load(); err != nil {
			return err
		}
		if m, err := transform.Image(f.Image); err == nil {
			f.Image = m
		} else {
			f.Converted, f.ProfileError = false, err
		}
	}
	if f.Converted {
		f.Metadata.ICC = nil
	}
	return nil
}

// LosesProfile reports whether [Write] cannot carry the profile in a format,
// although the colours depend on it.
func (f *File) LosesProfile(format Format) bool {
	carried := format == PNG && f.outputProfile() != nil
	if f.Metadata.ICC == nil || carried {
		return false
	}
	transform, err := icc.ToSRGB(f.Metadata.ICC, f.space)
	return err != nil || !transform.Identity()
}
