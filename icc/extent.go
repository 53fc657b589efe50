package icc

import (
	"errors"
	"image"
	"math"
	"slices"
)

// maxPixels keeps the size of a result, at 8 bytes a pixel, within an int. It
// also turns away endless pictures such as image.Uniform.
const maxPixels = min(1<<32, math.MaxInt/8)

// checkExtent returns an error for a picture that cannot be read or copied whole.
func checkExtent(m image.Image) error {
	if m == nil {
		return errors.New("icc: the picture is nil")
	}
	b := m.Bounds()
	inverted := b.Min.X > b.Max.X || b.Min.Y > b.Max.Y
	overflows := b.Dx() < 0 || b.Dy() < 0
	if inverted || overflows || b.Dx() > maxPixels/max(b.Dy(), 1) {
		return errors.New("icc: the picture's bounds are inverted or too large")
	}
	if !b.Empty() && !isWhole(m) {
		return errors.New("icc: the picture lacks pixels or colours within its bounds")
	}
	return nil
}

// holds reports whether pix has room for rows of width bytes.
func holds(pix []byte, stride, width, rows int) bool {
	if stride < 0 || len(pix) < width {
		return false
	}
	return stride == 0 || (len(pix)-width)/stride >= rows-1
}

func isWhole(m image.Image) bool {
	w, h := m.Bounds().Dx(), m.Bounds().Dy()
	switch m := m.(type) {
	case *image.Gray:
		return holds(m.Pix, m.Stride, w, h)
	case *image.Alpha:
		return holds(m.Pix, m.Stride, w, h)
	case *image.Gray16:
		return holds(m.Pix, m.Stride, 2*w, h)
	case *image.Alpha16:
		return holds(m.Pix, m.Stride, 2*w, h)
	case *image.RGBA:
		return holds(m.Pix, m.Stride, 4*w, h)
	case *image.NRGBA:
		return holds(m.Pix, m.Stride, 4*w, h)
	case *image.CMYK:
		return holds(m.Pix, m.Stride, 4*w, h)
	case *image.RGBA64:
		return holds(m.Pix, m.Stride, 8*w, h)
	case *image.NRGBA64:
		return holds(m.Pix, m.Stride, 8*w, h)
	case *image.NYCbCrA:
		return holds(m.A, m.AStride, w, h) && isWhole(&m.YCbCr)
	case *image.YCbCr:
		last := m.COffset(m.Rect.Max.X-1, m.Rect.Max.Y-1)
		hasChroma := m.CStride >= 0 && last >= 0 && last < min(len(m.Cb), len(m.Cr))
		return hasChroma && holds(m.Y, m.YStride, w, h)
	case *image.Paletted:
		return holds(m.Pix, m.Stride, w, h) && hasAllColours(m)
	}
	return true
}

func hasAllColours(m *image.Paletted) bool {
	for y := range m.Rect.Dy() {
		if int(slices.Max(m.Pix[y*m.Stride:][:m.Rect.Dx()])) >= len(m.Palette) {
			return false
		}
	}
	return !slices.Contains(m.Palette, nil)
}
