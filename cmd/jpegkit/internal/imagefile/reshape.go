package imagefile

import (
	"errors"
	"fmt"
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/resize"
)

// ErrCrop means that a crop does not lie inside the picture.
var ErrCrop = errors.New("reaches outside the picture")

// cropped returns the size of what the crop leaves of a picture.
func (o *Options) cropped(size image.Point) (image.Point, error) {
	crop := o.JPEG.Region
	switch {
	case crop.Empty():
		return size, nil
	case !crop.In(image.Rectangle{Max: size}):
		return size, fmt.Errorf("the crop %dx%d+%d+%d %w of %dx%d", crop.Dx(), crop.Dy(), crop.Min.X, crop.Min.Y, ErrCrop, size.X, size.Y)
	}
	return crop.Size(), nil
}

// boxed returns the size of a picture in the box, and the part of it that shows.
func (o *Options) boxed(size image.Point) (image.Point, resize.Window) {
	if o.JPEG.Cover {
		return resize.Cover(size, o.JPEG.Fit)
	}
	return resize.Fit(size, o.JPEG.Fit), resize.Window{}
}

// reshape crops and shrinks a picture of another format as the decoder does a JPEG.
func (f *File) reshape(o *Options) error {
	whole := f.Image.Bounds().Size()
	part, err := o.cropped(whole)
	if err != nil {
		return err
	}
	size, window := o.boxed(part)
	if size == whole {
		return nil
	}
	if err := f.load(); err != nil {
		return err
	}
	if part != whole {
		m, ok := f.Image.(interface {
			SubImage(image.Rectangle) image.Image
		})
		if !ok {
			return fmt.Errorf("cannot crop a %T", f.Image)
		}
		f.Image = m.SubImage(o.JPEG.Region)
	}
	if size == part {
		return nil
	}
	if o.Deep && f.Precision > 8 {
		if f.IsOpaque() {
			return f.shrinkDeep(o)
		}
		f.remark(fmt.Sprintf("a picture with transparency is resized in 8 bits, not in its %d", f.Precision))
		f.Precision = 8
	}
	f.Precision = max(f.Precision, 8) // the filter makes levels in between
	f.Image, err = resize.Image(f.Image, size.X, size.Y, &resize.Options{Window: window})
	return err
}

// load reads all rows of a lazy picture.
func (f *File) load() error {
	if _, isLazy := f.Image.(*raster.Lazy); !isLazy {
		return nil
	}
	src, err := raster.New(f.Image, color.RGBA{})
	if err != nil {
		return err
	}
	f.Image = src.Copy()
	return f.LateError()
}
