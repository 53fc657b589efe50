package imagefile

import (
	"image"
	"image/draw"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
)

// straighten turns the picture upright.
func (f *File) straighten(o *Options) {
	if f.orientation <= 1 {
		return
	}
	turn, stored := orient.TurnFor(f.orientation), f.Image.Bounds()
	if turn.Transpose {
		f.DPI = DPI{X: f.DPI.Y, Y: f.DPI.X}
	}
	before, src := f.blank(stored.Size(), o)
	after, dst := f.blank(turn.Size(stored.Size()), o)
	if inks, ok := f.Image.(*image.CMYK); ok && o.KeepInks {
		src.Pix, src.Stride = inks.Pix, inks.Stride // drawing would go through RGB
	} else {
		draw.Draw(before, stored, f.Image, image.Point{}, draw.Src)
	}
	turn.Pixels(dst, src, src.Width/stored.Dx())
	f.Image = after
}

// blank returns a picture that can hold what is wanted of the file's, and its bytes.
func (f *File) blank(size image.Point, o *Options) (draw.Image, colorspace.Plane) {
	r, isDeep := image.Rectangle{Max: size}, o.Deep && f.Precision > 8
	plane := func(pix []byte, stride int) colorspace.Plane {
		return colorspace.Plane{Pix: pix, Stride: stride, Width: stride, Height: size.Y}
	}
	switch {
	case f.IsCMYK() && o.KeepInks:
		m := image.NewCMYK(r)
		return m, plane(m.Pix, m.Stride)
	case f.IsGray() && isDeep:
		m := image.NewGray16(r)
		return m, plane(m.Pix, m.Stride)
	case f.IsGray():
		m := image.NewGray(r)
		return m, plane(m.Pix, m.Stride)
	case isDeep:
		m := image.NewRGBA64(r)
		return m, plane(m.Pix, m.Stride)
	}
	m := image.NewRGBA(r)
	return m, plane(m.Pix, m.Stride)
}
