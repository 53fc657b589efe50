package pipeline

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// hasInkAlpha reports whether the photo is CMYK with alpha. No type of picture holds both, so decoding takes it to sRGB.
func (p *Photo) hasInkAlpha() bool { return p.other != nil && p.other.Inks && p.other.Alpha }

// joinInkAlpha converts a picture's inks, by the profile if that can be used, and then gives it its alpha.
func (p *Photo) joinInkAlpha(picture *Picture, alpha *image.Alpha) error {
	if err := p.convert(picture); err != nil {
		return err
	}
	if err := picture.dropInks(); err != nil {
		return err
	}
	picture.Image = formats.WithAlpha(picture.Image.(*image.RGBA), alpha) // either step has made a copy
	return nil
}
