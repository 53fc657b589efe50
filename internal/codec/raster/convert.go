package raster

import (
	"context"
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/colorspace"
)

// Luma writes the Y samples of row y. scratch has room for a row of RGBA.
func (src *Source) Luma(dst []byte, y int, scratch []byte) {
	switch {
	case src.Gray != nil:
		copy(dst, src.Gray(y, dst))
	case src.YCbCr != nil:
		copy(dst, LumaPlane(src.YCbCr).Row(y))
	default:
		colorspace.RGBAToGray(dst, src.RGBA(y, scratch))
	}
}

// Pixels returns a function that gives each row as RGBA whose alpha means
// nothing. A row is valid until the next call.
func (src *Source) Pixels() func(y int) []byte {
	rgba, planes := make([]byte, 4*src.Width), colorspace.NewPlane(src.Width, 3)
	for i := range planes.Pix {
		planes.Pix[i] = 128
	}
	return func(y int) []byte {
		if src.RGBA != nil {
			return src.RGBA(y, rgba)
		}
		src.Luma(planes.Row(0), y, nil)
		if src.YCbCr != nil {
			FullChroma(planes.Row(1), planes.Row(2), src.YCbCr, 0, y)
		}
		colorspace.YCbCrToRGBA(rgba, planes.Row(0), planes.Row(1), planes.Row(2))
		return rgba
	}
}

// Grays is [Source.Pixels] for the luma alone.
func (src *Source) Grays() func(y int) []byte {
	scratch := make([]byte, 4*src.Width)
	gray := Source{Width: src.Width, Gray: func(y int, dst []byte) []byte {
		src.Luma(dst, y, scratch)
		return dst
	}}
	return gray.Pixels()
}

// Copy returns the pixels as an opaque picture that starts at the origin.
func (src *Source) Copy() *image.RGBA { return src.CopyContext(context.Background()) }

// CopyContext is Copy, but leaves rows out once ctx has ended.
func (src *Source) CopyContext(ctx context.Context) *image.RGBA {
	out, row := image.NewRGBA(image.Rect(0, 0, src.Width, src.Height)), src.Pixels()
	for y := 0; y < src.Height && ctx.Err() == nil; y++ {
		colorspace.Flatten(out.Pix[y*out.Stride:][:out.Stride], row(y), colorspace.Premultiplied, color.RGBA{})
	}
	return out
}

// NewBuffer returns an image that holds rows of src without loss.
func (src *Source) NewBuffer(rows int) image.Image {
	r := image.Rect(0, 0, src.Width, rows)
	switch {
	case src.Gray != nil:
		return image.NewGray(r)
	case src.YCbCr != nil:
		return image.NewYCbCr(r, image.YCbCrSubsampleRatio444)
	}
	return image.NewRGBA(r)
}

// Fits reports whether a buffer can hold rows of src.
func (src *Source) Fits(buffer image.Image) bool {
	switch buffer.(type) {
	case *image.Gray:
		return src.Gray != nil
	case *image.YCbCr:
		return src.YCbCr != nil
	}
	return src.RGBA != nil
}

// CopyRow copies row y to row at of a buffer that fits.
func (src *Source) CopyRow(buffer image.Image, at, y int) {
	row := func(pix []byte, stride int) []byte { return pix[at*stride:][:stride] }
	switch m := buffer.(type) {
	case *image.Gray:
		src.Luma(row(m.Pix, m.Stride), y, nil)
	case *image.YCbCr:
		src.Luma(row(m.Y, m.YStride), y, nil)
		FullChroma(row(m.Cb, m.CStride), row(m.Cr, m.CStride), src.YCbCr, 0, y)
	case *image.RGBA:
		copy(row(m.Pix, m.Stride), src.RGBA(y, row(m.Pix, m.Stride)))
	}
}
