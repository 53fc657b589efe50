package pipeline

import (
	"cmp"
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A Request asks for a picture. The zero value is all of it, upright, with the file's own colours in gray or RGB.
type Request struct {
	View View
	// SRGB applies the profile.
	SRGB bool
	// Deep keeps samples of over 8 bits, in a picture of 16. Without it they may be cut to 8.
	Deep bool
	// AsStored and Scale are for a JPEG: it is not turned upright, and is first shrunk as in jpeg.DecodeOptions.
	AsStored bool
	Scale    int
	// Restore is as in jpeg.DecodeOptions. The estimates of memory leave it out, so it is not for a call with a limit on that.
	Restore bool
	Workers int

	ycbcr  bool // a JPEG may stay in YCbCr
	inks   bool // CMYK stays so
	exact  bool // the file's own numbers are better than any that would only look the same
	planes bool // a lossless JPEG gives its planes, and no pixels
}

// layOut checks a request's view against the photo and the limits.
func (p *Photo) layOut(r *Request) (layout, error) {
	if p.Kind == (formats.Kind{}) {
		if _, err := raster.New(p.image, color.RGBA{}); err != nil {
			return layout{}, fault.Image("%v", err)
		}
	}
	if err := r.View.check(); err != nil {
		return layout{}, err
	}
	l, err := r.View.layOut(p.sizeFor(r))
	limit := cmp.Or(p.options.MaxPixels, jpeg.DefaultMaxPixels)
	if grows := l.pads() || l.scale() > 1; err == nil && grows && int64(l.canvas.X)*int64(l.canvas.Y) > int64(limit) {
		return l, fault.Limit("a result of %dx%d is over the limit of %d pixels (MaxPixels)", l.canvas.X, l.canvas.Y, limit)
	}
	return l, err
}

// sizeFor returns the size of the picture that a request's view applies to.
func (p *Photo) sizeFor(r *Request) image.Point {
	size, scale := p.stored(), max(r.Scale, 1)
	return p.turnFor(r).Size(image.Pt(frame.CeilDiv(size.X, scale), frame.CeilDiv(size.Y, scale)))
}

func (p *Photo) turnFor(r *Request) orient.Turn {
	if r.AsStored {
		return orient.Turn{}
	}
	return p.turn
}

// RequestFor returns the picture that options need: one with all that the output can hold.
func (p *Photo) RequestFor(o *Options) (Request, error) {
	e := &o.Encoding
	r := Request{View: o.View, Workers: e.Workers, Deep: e.Lossless || e.Precision > 8}
	if err := o.Check(); err != nil {
		return r, err
	}
	l, err := p.layOut(&r)
	if err := cmp.Or(err, checkSides(l.canvas)); err != nil {
		return r, err
	}
	if o.KeepQuality && p.quantization == nil {
		return r, ErrNoTables
	}
	space := p.outputSpace(e, &l)
	r.SRGB = p.metadata().HasProfile() && (o.SRGB || !o.Keep.Profile || !p.profileSuits(space)) || p.isOtherHDR() && !r.Deep // 8 bits of HDR show bands
	r.inks = hasInks(space) && !l.pads()
	r.exact = e.Lossless && e.Precision == 0 && !e.Gray
	asStored := p.turn.Then(l.turn) == orient.Turn{} && l.canvas == l.whole && l.size == l.whole && l.crop.Size() == l.whole
	r.planes = r.exact && p.hasOwnPlanes() && asStored && !r.SRGB && (e.ColorSpace == 0 || e.ColorSpace == p.Header.ColorSpace)

	// Staying in YCbCr spares two conversions, but chroma that the encoder had to enlarge would be blocky.
	chromaFits := e.Subsampling == jpeg.SubsampleAuto || e.Subsampling == jpeg.Subsample420
	if o.KeepQuality {
		chromaFits = !l.resamples()
	}
	r.ycbcr = p.IsJPEG() && o.isPlain() && chromaFits && l.turn == orient.Turn{} && !l.pads() && l.scale() <= 1
	return r, nil
}

// ErrNoTables is for KeepQuality with a photo that has no quality. It matches jpeg.ErrOptions.
var ErrNoTables = fault.Options("keeping the quality needs a JPEG with quantization tables")

// outputSpace returns the colour space of the file that is written, unless that gets the photo's planes.
func (p *Photo) outputSpace(e *jpeg.Options, l *layout) frame.ColorSpace {
	switch {
	case e.ColorSpace != 0:
		return frame.ColorSpace(e.ColorSpace)
	case e.Gray || p.gray && !l.pads(): // the background may have a colour
		return frame.Gray
	case e.Lossless && hasInks(p.space) && !l.pads():
		return frame.CMYK
	case e.Lossless:
		return frame.RGB
	}
	return frame.YCbCr
}

// profileSuits reports whether the photo's profile can describe an output. Gray samples are RGB ones too.
func (p *Photo) profileSuits(output frame.ColorSpace) bool {
	profile := p.Header.Metadata.ICC
	return metadata.ProfileSuits(profile, output) && (metadata.ProfileSuits(profile, p.space) || p.gray && !hasInks(output))
}

// hasOwnPlanes reports whether the photo is a lossless JPEG whose samples are not those of its pixels.
func (p *Photo) hasOwnPlanes() bool {
	return p.hasTwoComponents() || p.Header.Lossless() && p.space != frame.Gray && p.space != frame.RGB
}

func hasInks(space frame.ColorSpace) bool { return space == frame.CMYK || space == frame.YCCK }
