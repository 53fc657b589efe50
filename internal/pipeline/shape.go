package pipeline

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"image/draw"
	"slices"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/resize"
)

// finish does to a decoded picture what a job still needs. No step writes to the pixels that it is given.
func (p *Photo) finish(ctx context.Context, picture *Picture, j *job, l layout) error {
	if picture.planes != nil {
		return nil
	}
	if !l.resamples() {
		l.crop = l.shown()
	}
	deep := j.Deep && picture.Precision > 8
	steps := []struct {
		isNeeded bool
		do       func() error
	}{
		{l.crop.Size() != l.whole, func() error { return picture.crop(l.region()) }},
		// Inks do not mix as light does, so they are converted before they are resized.
		{isCMYK(picture.Image) && j.SRGB, func() error { return p.convert(picture) }},
		{isCMYK(picture.Image) && !j.inks, picture.dropInks},
		{l.turn != orient.Turn{}, func() error { return picture.turn(l.turn) }},
		{l.resamples(), func() error { return picture.resample(l.window, l.size, deep) }},
		{j.SRGB, func() error { return p.convert(picture) }},
		{l.pads(), func() error { return picture.pad(l.canvas, deep) }},
	}
	for _, step := range steps {
		err := ctx.Err()
		if err == nil && step.isNeeded {
			err = step.do()
		}
		if err != nil {
			return err
		}
	}
	if picture.ProfileError != nil {
		picture.Remarks.Add(remark.Color, "the colour profile cannot be applied, so colours may be off: %v", picture.ProfileError)
	}
	if picture.Converted && picture.wasHDR {
		picture.Remarks.Add(remark.Color, MappedToSDR)
	}
	return nil
}

// MappedToSDR is the remark on a picture in PQ or HLG that is converted.
const MappedToSDR = "it is HDR (PQ or HLG), and is mapped to SDR, with paper white at 203 nits and the highlights rolled off"

// isOtherHDR reports whether the photo is HDR, and not a JPEG.
func (p *Photo) isOtherHDR() bool { return p.other != nil && p.hasHDRProfile() }

// transformFor returns what takes a picture to sRGB, or nil if its pixels stay as they are. It notes the outcome.
func (p *Photo) transformFor(picture *Picture) *icc.Transform {
	if picture.Converted || picture.ProfileError != nil || !p.metadata().HasProfile() {
		return nil
	}
	transform, err := p.metadata().ToSRGB(p.space)
	picture.Converted, picture.ProfileError, picture.wasHDR = err == nil, err, transform != nil && transform.HDR()
	return transform
}

// convert applies the profile, unless that has been tried.
func (p *Photo) convert(picture *Picture) error {
	transform := p.transformFor(picture)
	if transform == nil {
		return nil
	}
	if err := picture.load(); err != nil {
		return err
	}
	if m, err := transform.Image(picture.Image); err == nil {
		picture.Image = m
	} else {
		picture.Converted, picture.ProfileError = false, err
	}
	return nil
}

// load reads all rows of a lazy picture.
func (p *Picture) load() error {
	if _, isLazy := p.Image.(*raster.Lazy); !isLazy {
		return nil
	}
	return cmp.Or(p.copyAsRGBA(), p.lateError())
}

// dropInks is for inks that no profile has converted.
func (p *Picture) dropInks() error {
	if !isCMYK(p.Image) {
		return nil
	}
	return p.copyAsRGBA()
}

// copyAsRGBA is for opaque pictures.
func (p *Picture) copyAsRGBA() error {
	src, err := raster.New(p.Image, color.RGBA{})
	if err != nil {
		return fault.Limit("%v", err)
	}
	p.Image = src.Copy()
	return nil
}

func (p *Picture) crop(part image.Rectangle) (err error) {
	type cropper interface {
		SubImage(image.Rectangle) image.Image
	}
	if _, canCrop := p.Image.(cropper); !canCrop {
		p.Image, err = plain(p.Image)
		if err != nil {
			return err
		}
	}
	p.Image = p.Image.(cropper).SubImage(part.Add(p.Image.Bounds().Min))
	return nil
}

func (p *Picture) turn(t orient.Turn) (err error) {
	p.Image, err = turned(p.Image, t)
	return err
}

// plain returns any picture as gray, CMYK or RGBA, at the origin. Package resize reads every type with its alpha, and checks its extent.
func plain(m image.Image) (image.Image, error) {
	return resized(m, resize.Window{}, m.Bounds().Size())
}

func resized(m image.Image, window resize.Window, size image.Point) (image.Image, error) {
	m, err := resize.Image(m, size.X, size.Y, &resize.Options{Window: window})
	if err != nil {
		return nil, fault.Limit("%v", err)
	}
	return m, nil
}

// turned returns a copy at the origin, of the same type if that has whole pixels in rows.
func turned(m image.Image, t orient.Turn) (image.Image, error) {
	size := m.Bounds().Size()
	r := image.Rectangle{Max: t.Size(size)}
	move := func(pix []byte, stride, pixel int) ([]byte, int) {
		dst := colorspace.NewPlane(r.Dx()*pixel, r.Dy())
		t.Pixels(dst, colorspace.Plane{Pix: pix, Stride: stride, Width: size.X * pixel, Height: size.Y}, pixel)
		return dst.Pix, dst.Stride
	}
	var pix []byte
	var stride int
	switch m := m.(type) {
	case *image.Gray:
		pix, stride = move(m.Pix, m.Stride, 1)
		return &image.Gray{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.Gray16:
		pix, stride = move(m.Pix, m.Stride, 2)
		return &image.Gray16{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.RGBA:
		pix, stride = move(m.Pix, m.Stride, 4)
		return &image.RGBA{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.NRGBA:
		pix, stride = move(m.Pix, m.Stride, 4)
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.CMYK:
		pix, stride = move(m.Pix, m.Stride, 4)
		return &image.CMYK{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.RGBA64:
		pix, stride = move(m.Pix, m.Stride, 8)
		return &image.RGBA64{Pix: pix, Stride: stride, Rect: r}, nil
	case *image.NRGBA64:
		pix, stride = move(m.Pix, m.Stride, 8)
		return &image.NRGBA64{Pix: pix, Stride: stride, Rect: r}, nil
	}
	m, err := plain(m)
	if err != nil || t == (orient.Turn{}) {
		return m, err
	}
	return turned(m, t)
}

func (p *Picture) resample(window resize.Window, size image.Point, deep bool) (err error) {
	p.Precision = max(p.Precision, 8) // the filter makes levels in between
	switch m, isYCbCr := p.Image.(*image.YCbCr); {
	case deep && isDeep(p.Image):
		p.Image = resizedDeep(p.Image, window, size)
	case isYCbCr && m.SubsampleRatio == image.YCbCrSubsampleRatio444:
		p.Image, err = resizedPlanes(m, window, size)
	default:
		p.Image, err = resized(p.Image, window, size)
	}
	return err
}

// resizedPlanes spares a picture the conversion to RGB and back.
func resizedPlanes(m *image.YCbCr, window resize.Window, size image.Point) (image.Image, error) {
	out := &image.YCbCr{YStride: size.X, CStride: size.X, SubsampleRatio: m.SubsampleRatio, Rect: image.Rectangle{Max: size}}
	cb, cr := raster.ChromaPlanes(m)
	for to, from := range map[*[]byte]colorspace.Plane{&out.Y: raster.LumaPlane(m), &out.Cb: cb, &out.Cr: cr} {
		plane, err := resized(&image.Gray{Pix: from.Pix, Stride: from.Stride, Rect: image.Rect(0, 0, from.Width, from.Height)}, window, size)
		if err != nil {
			return nil, err
		}
		*to = plane.(*image.Gray).Pix
	}
	return out, nil
}

func resizedDeep(m image.Image, window resize.Window, size image.Point) image.Image {
	plane := func(pix []byte, stride, pixel int, r image.Rectangle) colorspace.Plane {
		return colorspace.Plane{Pix: pix, Stride: stride, Width: r.Dx() * pixel, Height: r.Dy()}
	}
	r := image.Rectangle{Max: size}
	if gray, ok := m.(*image.Gray16); ok {
		out := image.NewGray16(r)
		render.ResizeDeep(plane(out.Pix, out.Stride, 2, r), plane(gray.Pix, gray.Stride, 2, gray.Rect), 1, window)
		return out
	}
	src, isPremultiplied := m.(*image.RGBA64)
	if !isPremultiplied {
		src = image.NewRGBA64(m.Bounds())
		draw.Draw(src, src.Rect, m, src.Rect.Min, draw.Src)
	}
	out := image.NewRGBA64(r)
	render.ResizeDeep(plane(out.Pix, out.Stride, 8, r), plane(src.Pix, src.Stride, 8, src.Rect), 4, window)
	for y := range size.Y {
		for x := range size.X { // overshoot can leave a colour above its alpha, which is not a valid pixel
			c := out.RGBA64At(x, y)
			out.SetRGBA64(x, y, color.RGBA64{min(c.R, c.A), min(c.G, c.A), min(c.B, c.A), c.A})
		}
	}
	return out
}

// pad puts the picture in the middle of a transparent canvas.
func (p *Picture) pad(size image.Point, deep bool) (err error) {
	var canvas draw.Image
	m := p.Image
	if deep && isDeep(m) {
		canvas = image.NewRGBA64(image.Rectangle{Max: size})
	} else {
		canvas = image.NewRGBA(image.Rectangle{Max: size})
	}
	if _, isRGBA := m.(*image.RGBA); !isRGBA && !isDeep(m) {
		m, err = plain(m)
	}
	if err != nil {
		return err
	}
	corner := size.Sub(m.Bounds().Size()).Div(2)
	draw.Draw(canvas, image.Rectangle{corner, corner.Add(m.Bounds().Size())}, m, m.Bounds().Min, draw.Src)
	p.Image = canvas
	return nil
}

// These go by the type, as the encoder does.

func isGray(m image.Image) bool {
	_, gray := m.(*image.Gray)
	_, gray16 := m.(*image.Gray16)
	return gray || gray16
}

func isCMYK(m image.Image) bool {
	_, ok := m.(*image.CMYK)
	return ok
}

func isDeep(m image.Image) bool {
	switch m.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		return true
	}
	return false
}

func mayHaveAlpha(m image.Image) bool {
	switch m := m.(type) {
	case *raster.Lazy:
		return false
	case *image.Paletted: // its Opaque trusts the indexes
		return slices.ContainsFunc(m.Palette, func(c color.Color) bool { return c == nil || raster.Color(c).A < 255 })
	case interface{ Opaque() bool }:
		return !m.Opaque()
	}
	return true
}
