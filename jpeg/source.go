package jpeg

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

func newSource(m image.Image, background color.RGBA) (raster.Source, error) {
	src, err := raster.New(m, background)
	if err != nil {
		return src, fault.Image("%v", err)
	}
	return src, nil
}

// source reads an image as the options ask.
func (o *Options) source(m image.Image) (raster.Source, error) {
	src, err := newSource(m, o.background())
	if o.ColorSpace == YCbCr && src.Gray != nil {
		src.Gray, src.RGBA = nil, raster.GrayAsRGBA(src.Gray)
	}
	return src, err
}

func checkSize(width, height int) error {
	if err := raster.CheckSize(width, height); err != nil {
		return fault.Image("%v", err)
	}
	return nil
}
