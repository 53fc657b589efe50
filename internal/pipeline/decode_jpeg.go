package pipeline

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"math"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jpeg"
)

// decodeWithin decodes a JPEG within a budget. Only the decoder finds out whether damage makes it hold
// all coefficients, and it tells only by refusing. So a tight budget has it refuse first, and then pays.
func (p *Photo) decodeWithin(ctx context.Context, pass *pass, b *budget) (*Picture, error) {
	decode := func(maxBuffered int64) (*Picture, error) {
		file := p.reader()
		if b != nil && p.stream == nil {
			file = io.NewSectionReader(&meteredFile{ReaderAt: p.file, budget: b, bytes: pass.damage.lower}, 0, p.size)
		}
		picture, err := p.decodeJPEG(ctx, &pass.job, file, maxBuffered)
		return picture, cmp.Or(b.err(), err)
	}
	if b.isTight() && pass.damage.held > 0 && p.stream == nil {
		picture, err := decode(1)
		if !errors.Is(err, jpeg.ErrLimit) || !strings.Contains(err.Error(), "(MaxBuffered)") {
			return picture, err
		}
	}
	if !b.takeMore(func() int64 { return pass.damage.held }) {
		return nil, b.err()
	}
	return decode(0)
}

// decodeJPEG leaves turning upright, cropping, shrinking and the profile to the
// decoder, which does them as the file streams past.
func (p *Photo) decodeJPEG(ctx context.Context, j *job, file io.Reader, maxBuffered int64) (picture *Picture, err error) {
	picture = &Picture{Precision: p.Precision}
	o := p.decodeOptions(j, picture)
	o.MaxBuffered = maxBuffered
	p.decodeIntoPool(j, &o, picture)
	d := jpeg.NewDecoder(file, &o)
	switch {
	case p.hasTwoComponents() && j.Scale > 1:
		return nil, fault.Options("a file of two components cannot be scaled")
	case p.hasTwoComponents() || j.planes:
		picture.planes, err = d.DecodeSamples(ctx)
	default:
		picture.Image, err = d.DecodeContext(ctx)
	}
	switch isThere := picture.Image != nil || picture.planes != nil; {
	case err == io.EOF: //nolint:errorlint // the decoder's own
		return nil, jpeg.FormatError("the file has changed since it was opened")
	case !isThere || err != nil && !errors.Is(err, jpeg.ErrDataLost):
		return nil, nothingShown(err)
	}
	picture.Damage = err
	if section, ok := file.(*io.SectionReader); ok {
		picture.end, _ = section.Seek(0, io.SeekCurrent) // which cannot fail
	}
	if p.hasTwoComponents() && !j.planes {
		picture.Image, picture.planes = sideBySide(picture.planes), nil
		picture.Remarks.Add(remark.Color, "its two components have no colour space; they alternate in the rows of a gray picture %d pixels wide", p.stored().X)
	}
	if deep, ok := picture.Image.(*image.Gray16); ok && (!j.Deep || p.Precision <= 8) {
		picture.Image = narrowed(deep)
	}
	return picture, nil
}

// decodeOptions also notes in the picture what becomes of the profile.
func (p *Photo) decodeOptions(j *job, picture *Picture) jpeg.DecodeOptions {
	o := p.options.Limits()
	o.Workers = j.Workers
	if p.hasTwoComponents() || j.planes {
		return o
	}
	o.Orient, o.Scale, o.Restore = !j.AsStored, j.Scale, j.Restore
	if j.crop.Size() != j.whole {
		o.Region = j.region()
	}
	if j.scale() <= 1 || !j.View.Enlarge {
		o.Fit, o.Cover = j.turn.Size(j.View.box()), j.View.mode() == Cover
	}
	if j.SRGB {
		o.SRGB = p.transformFor(picture) != nil
	}
	staysYCbCr := j.ycbcr && p.space == frame.YCbCr && p.Precision == 8 && !o.SRGB
	staysDeep := j.Deep && p.Precision > 8
	staysInks := j.inks && hasInks(p.space) && !o.SRGB
	o.RGBA = !p.gray && !staysYCbCr && !staysDeep && !staysInks
	return o
}

// decodeIntoPool spares the page fault that fresh memory costs for every thousand pixels. Only a box bounds it, whatever the header claims.
func (p *Photo) decodeIntoPool(j *job, o *jpeg.DecodeOptions, picture *Picture) {
	staysYCbCr := !o.RGBA && p.space == frame.YCbCr && p.Precision == 8
	size := image.Rectangle{Max: j.turn.Size(j.size)}
	switch n := size.Dx() * size.Dy(); {
	case o.Fit == image.Point{} || !j.resamples():
	case o.RGBA || staysYCbCr && p.turnFor(&j.Request) != orient.Turn{}:
		picture.pooled = pages.Get[byte](4 * n)
		o.Into = &image.RGBA{Pix: picture.pooled, Stride: 4 * size.Dx(), Rect: size}
	case staysYCbCr:
		m := &image.YCbCr{YStride: size.Dx(), CStride: size.Dx(), SubsampleRatio: image.YCbCrSubsampleRatio444, Rect: size}
		picture.pooled = pages.Get[byte](3 * n)
		m.Y, m.Cb, m.Cr, o.Into = picture.pooled[:n:n], picture.pooled[n:2*n:2*n], picture.pooled[2*n:], m
	}
}

// sideBySide returns a gray picture in which the samples of two planes alternate.
// DNG codes each row of a sensor as such pairs, so they become neighbours again.
func sideBySide(s *jpeg.Samples) *image.Gray16 {
	m := image.NewGray16(image.Rect(0, 0, 2*s.Width, s.Height))
	maxH, maxV := max(s.Planes[0].H, s.Planes[1].H), max(s.Planes[0].V, s.Planes[1].V)
	for i, p := range s.Planes {
		for y := range s.Height {
			row := p.Pix[y*p.V/maxV*p.Width:]
			for x := range s.Width {
				v := formats.Rescale(uint32(row[x*p.H/maxH]), 1<<s.Precision-1, math.MaxUint16)
				binary.BigEndian.PutUint16(m.Pix[m.PixOffset(2*x+i, y):], uint16(v))
			}
		}
	}
	return m
}

// narrowed rounds a gray picture to 8 bits.
func narrowed(m *image.Gray16) *image.Gray {
	gray := image.NewGray(m.Rect)
	for i := range gray.Pix {
		gray.Pix[i] = byte(formats.Rescale(uint32(binary.BigEndian.Uint16(m.Pix[2*i:])), math.MaxUint16, math.MaxUint8))
	}
	return gray
}
