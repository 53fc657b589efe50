// Package raster reads any image.Image by rows, after checking that it holds
// the pixels that it claims.
package raster

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"reflect"

	"github.com/jpegkit/jpegkit/colorspace"
)

// maxSide is the largest width or height that a JPEG frame header can state (T.81 Table B.2).
const maxSide = 65535

// A Source is an image whose extents have been checked. Exactly one of Gray,
// RGBA and YCbCr says how it is read. Rows count from 0, whatever its origin.
type Source struct {
	Width, Height int
	Top           int // the first of the Height rows that are wanted
	Gray, RGBA    rowFunc
	YCbCr         *image.YCbCr
	// Foreign marks a type that may be used on the calling goroutine only.
	Foreign bool
}

// A rowFunc returns row y, either in place or in scratch, which is just as long.
// RGBA rows lie on the background already; their alpha means nothing.
type rowFunc func(y int, scratch []byte) []byte

// CheckSize returns an error for a size that JPEG cannot hold.
func CheckSize(width, height int) error {
	switch {
	case width <= 0 || height <= 0:
		return fmt.Errorf("it is empty (%dx%d)", width, height)
	case width > maxSide || height > maxSide:
		return fmt.Errorf("%dx%d is over JPEG's limit of %d a side", width, height, maxSide)
	}
	return nil
}

// IsNil reports whether m is nil or a nil pointer.
func IsNil(m image.Image) bool {
	v := reflect.ValueOf(m)
	return m == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

// New checks an image. Its transparent pixels will lie on the background.
func New(m image.Image, background color.RGBA) (Source, error) {
	if IsNil(m) {
		return Source{}, errors.New("it is nil")
	}
	bounds := m.Bounds()
	s := Source{Width: bounds.Dx(), Height: bounds.Dy()}
	if bounds.Empty() {
		s.Width, s.Height = min(s.Width, 0), min(s.Height, 0) // Dx and Dy can overflow
	}
	if err := CheckSize(s.Width, s.Height); err != nil {
		return s, err
	}
	var err error
	plane := func(pix []byte, stride, bytesPerPixel int) colorspace.Plane {
		p := colorspace.Plane{Pix: pix, Stride: stride, Width: s.Width * bytesPerPixel, Height: s.Height}
		if err == nil {
			err = CheckPlane(p)
		}
		return p
	}
	switch m := m.(type) {
	case *image.RGBA:
		s.RGBA = flattened(inPlace(plane(m.Pix, m.Stride, 4)), colorspace.Premultiplied, background)
	case *image.NRGBA:
		s.RGBA = flattened(inPlace(plane(m.Pix, m.Stride, 4)), colorspace.Straight, background)
	case *image.Gray:
		s.Gray = inPlace(plane(m.Pix, m.Stride, 1))
	case *image.YCbCr:
		s.YCbCr, err = m, checkYCbCr(m)
	case *image.Gray16:
		s.Gray = highBytes(plane(m.Pix, m.Stride, 2))
	case *image.RGBA64:
		s.RGBA = flattened(highBytes(plane(m.Pix, m.Stride, 8)), colorspace.Premultiplied, background)
	case *image.NRGBA64:
		s.RGBA = flattened(highBytes(plane(m.Pix, m.Stride, 8)), colorspace.Straight, background)
	case *image.CMYK:
		s.RGBA = cmykRows(plane(m.Pix, m.Stride, 4))
	case *image.Paletted:
		s.RGBA = indexedRows(plane(m.Pix, m.Stride, 1), 1, paletteColors(m.Palette, background))
	case *image.Alpha:
		s.RGBA = indexedRows(plane(m.Pix, m.Stride, 1), 1, alphaColors(background))
	case *image.Alpha16:
		s.RGBA = indexedRows(plane(m.Pix, m.Stride, 2), 2, alphaColors(background))
	case *image.NYCbCrA:
		err = checkYCbCr(&m.YCbCr)
		s.RGBA = flattened(ycbcraRows(&m.YCbCr, plane(m.A, m.AStride, 1)), colorspace.Straight, background)
	case *Lazy:
		s.RGBA = m.rows
	default:
		s.RGBA, s.Foreign = flattened(foreignRows(m, bounds.Min), colorspace.Premultiplied, background), true
	}
	return s, err
}

// CheckPlane returns an error unless p's memory holds its rows.
func CheckPlane(p colorspace.Plane) error {
	afterFirstRow := len(p.Pix) - p.Width
	lacksLastRow := p.Height > 1 && p.Stride > afterFirstRow/(p.Height-1) // a product could overflow
	if p.Stride < 0 || len(p.Pix) < p.Width || lacksLastRow {
		return fmt.Errorf("its Pix is too short: %d bytes at a stride of %d do not hold %d rows of %d",
			len(p.Pix), p.Stride, p.Height, p.Width)
	}
	return nil
}

func checkYCbCr(m *image.YCbCr) error {
	cb, cr := ChromaPlanes(m)
	for _, p := range []colorspace.Plane{LumaPlane(m), cb, cr} {
		if err := CheckPlane(p); err != nil {
			return err
		}
	}
	return nil
}
