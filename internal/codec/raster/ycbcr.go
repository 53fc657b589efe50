package raster

import (
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
)

// Ratios gives the pixels across and down that share a chroma sample.
var Ratios = [...]image.Point{
	image.YCbCrSubsampleRatio444: {1, 1},
	image.YCbCrSubsampleRatio422: {2, 1},
	image.YCbCrSubsampleRatio420: {2, 2},
	image.YCbCrSubsampleRatio440: {1, 2},
	image.YCbCrSubsampleRatio411: {4, 1},
	image.YCbCrSubsampleRatio410: {4, 2},
}

// RatioOf returns m's entry in Ratios.
func RatioOf(m *image.YCbCr) image.Point {
	if m.SubsampleRatio < 0 || int(m.SubsampleRatio) >= len(Ratios) {
		return image.Point{1, 1} // as package image does
	}
	return Ratios[m.SubsampleRatio]
}

// LumaPlane returns m's Y samples.
func LumaPlane(m *image.YCbCr) colorspace.Plane {
	return colorspace.Plane{Pix: m.Y, Stride: m.YStride, Width: m.Rect.Dx(), Height: m.Rect.Dy()}
}

// ChromaPlanes follows [image.YCbCr.COffset], whose division rounds towards
// zero: the samples at the origin are shared by more pixels than the others.
func ChromaPlanes(m *image.YCbCr) (cb, cr colorspace.Plane) {
	r, ratio := m.Rect, RatioOf(m)
	cb = colorspace.Plane{
		Pix: m.Cb, Stride: m.CStride,
		Width:  (r.Max.X-1)/ratio.X - r.Min.X/ratio.X + 1,
		Height: (r.Max.Y-1)/ratio.Y - r.Min.Y/ratio.Y + 1,
	}
	cr = cb
	cr.Pix = m.Cr
	return cb, cr
}

// OnGrid reports whether m's chroma samples line up with its top left corner.
func OnGrid(m *image.YCbCr) bool {
	r, ratio := m.Rect, RatioOf(m)
	aligned := r.Min.X%ratio.X == 0 && r.Min.Y%ratio.Y == 0
	return aligned && r.Min.X >= 0 && r.Min.Y >= 0
}

// FullChroma writes a chroma sample for each pixel of row y from column x on.
func FullChroma(cb, cr []byte, m *image.YCbCr, x, y int) {
	r, ratio := m.Rect, RatioOf(m)
	row := ((r.Min.Y+y)/ratio.Y - r.Min.Y/ratio.Y) * m.CStride
	if OnGrid(m) && x%ratio.X == 0 {
		colorspace.Replicate(cb, m.Cb[row+x/ratio.X:], ratio.X)
		colorspace.Replicate(cr, m.Cr[row+x/ratio.X:], ratio.X)
		return
	}
	row -= r.Min.X / ratio.X
	for i := range cb {
		at := row + (r.Min.X+x+i)/ratio.X
		cb[i], cr[i] = m.Cb[at], m.Cr[at]
	}
}

// RowsOf returns n rows of p from row y on, or as many as it has.
func RowsOf(p colorspace.Plane, y, n int) colorspace.Plane {
	p.Pix, p.Height = p.Pix[y*p.Stride:], min(n, p.Height-y)
	return p
}
