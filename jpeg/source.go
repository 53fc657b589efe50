package jpeg

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

func newSource(m image.Image, background color.RGBA) (raster.Source, error) {
	src, err := raster.New(m, background)
	if err != nil {
		return src, imageError("%v", err)
	}
	return src, nil
}

func checkSize(width, height int) error {
	if err := raster.CheckSize(width, height); err != nil {
		return imageError("%v", err)
	}
	return nil
}
