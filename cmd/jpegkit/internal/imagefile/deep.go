package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/predict"
)

var be = binary.BigEndian

// narrowed returns a gray picture in 8 bits.
func narrowed(m *image.Gray16) *image.Gray {
	gray := formats.NewGray(m.Rect.Dx(), m.Rect.Dy())
	for i := range gray.Pix {
		gray.Pix[i] = byte(formats.Rescale(uint32(be.Uint16(m.Pix[2*i:])), math.MaxUint16, math.MaxUint8))
	}
	return gray
}

// shrinkDeep fits an opaque picture of 16 bits into the box. Package resize has 8 bits, and
// the decoder's filter has 16, so the picture passes through a lossless file in memory.
func (f *File) shrinkDeep(o *Options) error {
	var file bytes.Buffer
	coding := &jpeg.Options{Lossless: true, Precision: 16, Predictor: predict.Left, Gray: f.IsGray(), Workers: o.JPEG.Workers}
	err := jpeg.Encode(&file, f.Image, coding)
	if err != nil {
		return err
	}
	f.Image, err = jpeg.DecodeWith(&file, &jpeg.DecodeOptions{
		Fit: o.JPEG.Fit, Cover: o.JPEG.Cover, Workers: o.JPEG.Workers, MaxPixels: f.Image.Bounds().Dx() * f.Image.Bounds().Dy(),
	})
	return err
}

// readTwoComponents reads a JPEG that has no colour space. DNG codes each row of a
// sensor as such pairs, so they become neighbours in a gray picture.
func readTwoComponents(s *source, header jpeg.Header) (*File, error) {
	o := s.options
	o.JPEG.MaxPixels = int(min(o.MaxPixels, math.MaxInt))
	samples, err := jpeg.DecodeSamples(s.stream(), &o.JPEG)
	if samples == nil || err != nil && !errors.Is(err, jpeg.ErrDataLost) {
		return nil, err
	}
	if o.JPEG.Scale > 1 {
		return nil, errors.New("a file of two components cannot be scaled")
	}
	f := &File{Metadata: *header.Metadata, Precision: samples.Precision, Lossless: header.Lossless(), Damage: err, Trailer: trailerOf(s)}
	m := sideBySide(samples)
	f.Image, f.orientation = m, f.Metadata.Orientation()
	if !o.Deep || f.Precision <= 8 {
		f.Image = narrowed(m)
	}
	if o.Exact && o.leavesAsStored(header) {
		f.Samples = samples
		return f, nil
	}
	f.remark(fmt.Sprintf("its two components have no colour space; they alternate in the rows of a gray picture %d pixels wide", m.Rect.Dx()))
	err = f.finish(&o)
	f.Edit.Before, f.Edit.Size = m.Rect.Size(), f.Image.Bounds().Size()
	f.Edit.Upright, f.Edit.Crop, f.Edit.Resized = !o.NoOrient, o.JPEG.Region, true
	return f, err
}

// sideBySide returns a gray picture in which the samples of two planes alternate.
func sideBySide(s *jpeg.Samples) *image.Gray16 {
	m := image.NewGray16(image.Rect(0, 0, 2*s.Width, s.Height))
	maxH, maxV := max(s.Planes[0].H, s.Planes[1].H), max(s.Planes[0].V, s.Planes[1].V)
	for i, p := range s.Planes {
		for y := range s.Height {
			row := p.Pix[y*p.V/maxV*p.Width:]
			for x := range s.Width {
				v := formats.Rescale(uint32(row[x*p.H/maxH]), 1<<s.Precision-1, math.MaxUint16)
				be.PutUint16(m.Pix[m.PixOffset(2*x+i, y):], uint16(v))
			}
		}
	}
	return m
}

// leavesAsStored reports whether a JPEG is neither turned, cropped nor resized.
func (o *Options) leavesAsStored(header jpeg.Header) bool {
	isUpright := o.NoOrient || header.Metadata.Orientation() == 1
	return isUpright && o.JPEG.Region.Empty() && o.JPEG.Fit == image.Point{}
}

// keepSamples adds the planes of a lossless JPEG whose pixels are converted from them.
func (f *File) keepSamples(s *source, header jpeg.Header, o *jpeg.DecodeOptions) error {
	holdsThem := header.ColorSpace == jpeg.Gray || header.ColorSpace == jpeg.RGB
	if !s.options.Exact || !header.Lossless() || holdsThem || o.SRGB {
		return nil
	}
	if !s.options.leavesAsStored(header) {
		if !f.IsCMYK() || header.ColorSpace == jpeg.YCCK {
			f.remark(fmt.Sprintf("its %v samples are converted to be turned, cropped or resized, which rounds them", header.ColorSpace))
		}
		return nil
	}
	var err error
	f.Samples, err = jpeg.DecodeSamples(s.stream(), o)
	if f.Samples == nil {
		return err
	}
	return nil // any damage is known already
}

// noteLostInks remarks on a CMYK picture that was to stay so, and has not.
func (f *File) noteLostInks(o *Options) {
	if o.KeepInks && !f.IsCMYK() && !f.Converted && f.Samples == nil {
		f.remark("its inks are converted to RGB on the way, so they are not kept as they are")
	}
}
