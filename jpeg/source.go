package jpeg

import (
	"image"
	"image/color"
	"reflect"

	"github.com/jpegkit/jpegkit/colorspace"
)

// maxSide is the largest width or height that a frame header can state.
const maxSide = 65535

// A source is an image whose extents have been checked. Exactly one of gray,
// ycbcr and rgba says how it is read. Rows count from 0, whatever its origin.
type source struct {
	width, height int
	top           int // the first of the height rows to encode
	gray, rgba    rowFunc
	ycbcr         *image.YCbCr
	// foreign marks a type that may be used on the calling goroutine only.
	foreign bool
}

// A rowFunc returns row y, either in place or in scratch, which is just as long.
// RGBA rows lie on the background already; their alpha means nothing.
type rowFunc func(y int, scratch []byte) []byte

func checkSize(width, height int) error {
	switch {
	case width <= 0 || height <= 0:
		return imageError("it is empty (%dx%d)", width, height)
	case width > maxSide || height > maxSide:
		return imageError("%dx%d is over JPEG's limit of %d a side", width, height, maxSide)
	}
	return nil
}

func isNil(m image.Image) bool {
	v := reflect.ValueOf(m)
	return m == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

func newSource(m image.Image, background color.RGBA) (source, error) {
	if isNil(m) {
		return source{}, imageError("it is nil")
	}
	bounds := m.Bounds()
	s := source{width: bounds.Dx(), height: bounds.Dy()}
	if bounds.Empty() {
		s.width, s.height = min(s.width, 0), min(s.height, 0) // Dx and Dy can overflow
	}
	if err := checkSize(s.width, s.height); err != nil {
		return s, err
	}
	var err error
	plane := func(pix []byte, stride, bytesPerPixel int) colorspace.Plane {
		p := colorspace.Plane{Pix: pix, Stride: stride, Width: s.width * bytesPerPixel, Height: s.height}
		if err == nil {
			err = checkPlane(p)
		}
		return p
	}
	switch m := m.(type) {
	case *image.RGBA:
		s.rgba = flattened(inPlace(plane(m.Pix, m.Stride, 4)), colorspace.Premultiplied, background)
	case *image.NRGBA:
		s.rgba = flattened(inPlace(plane(m.Pix, m.Stride, 4)), colorspace.Straight, background)
	case *image.Gray:
		s.gray = inPlace(plane(m.Pix, m.Stride, 1))
	case *image.YCbCr:
		s.ycbcr, err = m, checkYCbCr(m)
	case *image.Gray16:
		s.gray = highBytes(plane(m.Pix, m.Stride, 2))
	case *image.RGBA64:
		s.rgba = flattened(highBytes(plane(m.Pix, m.Stride, 8)), colorspace.Premultiplied, background)
	case *image.NRGBA64:
		s.rgba = flattened(highBytes(plane(m.Pix, m.Stride, 8)), colorspace.Straight, background)
	case *image.CMYK:
		s.rgba = cmykRows(plane(m.Pix, m.Stride, 4))
	case *image.Paletted:
		s.rgba = indexedRows(plane(m.Pix, m.Stride, 1), 1, paletteColors(m.Palette, background))
	case *image.Alpha:
		s.rgba = indexedRows(plane(m.Pix, m.Stride, 1), 1, alphaColors(background))
	case *image.Alpha16:
		s.rgba = indexedRows(plane(m.Pix, m.Stride, 2), 2, alphaColors(background))
	case *image.NYCbCrA:
		err = checkYCbCr(&m.YCbCr)
		s.rgba = flattened(ycbcraRows(&m.YCbCr, plane(m.A, m.AStride, 1)), colorspace.Straight, background)
	default:
		s.rgba, s.foreign = flattened(foreignRows(m, bounds.Min), colorspace.Premultiplied, background), true
	}
	return s, err
}

func checkPlane(p colorspace.Plane) error {
	if p.Stride < 0 || len(p.Pix) < p.Width || p.Height > 1 && p.Stride > (len(p.Pix)-p.Width)/(p.Height-1) {
		return imageError("Pix is too short: %d bytes at a stride of %d do not hold %d rows of %d",
			len(p.Pix), p.Stride, p.Height, p.Width)
	}
	return nil
}

func checkYCbCr(m *image.YCbCr) error {
	cb, cr := chromaPlanes(m)
	for _, p := range []colorspace.Plane{lumaPlane(m), cb, cr} {
		if err := checkPlane(p); err != nil {
			return err
		}
	}
	return nil
}
