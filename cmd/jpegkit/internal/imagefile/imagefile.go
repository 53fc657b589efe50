// Package imagefile turns the content of a JPEG, BMP, PNG, GIF, TIFF, WebP or
// binary PPM/PGM file into a picture, and writes the lossless ones that the
// command offers. The content tells the format, and the size that
// the header claims is checked before any memory is set aside for pixels.
package imagefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/formats/bmp"
	"github.com/jpegkit/jpegkit/internal/formats/gif"
	"github.com/jpegkit/jpegkit/internal/formats/png"
	"github.com/jpegkit/jpegkit/internal/formats/pnm"
	"github.com/jpegkit/jpegkit/internal/formats/tiff"
	"github.com/jpegkit/jpegkit/internal/formats/webp"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A File is a picture and what its file says about it.
type File struct {
	Image  image.Image // its bounds start at (0, 0), unless it was cropped
	Format Format
	Bytes  int64 // in the file
	DPI    DPI   // of a BMP, a PNG or a TIFF

	// Precision is the number of bits in the file's samples. Image has them at its own full range.
	Precision int
	// Lossless says that the file is a lossless JPEG.
	Lossless bool
	// Samples are the planes of a lossless JPEG, if Options.Exact is set and Image cannot hold them as they are.
	Samples *jpeg.Samples

	// Metadata is a JPEG's, or just the colour profile of another format.
	Metadata jpeg.Metadata
	Trailer  int64 // the bytes after a JPEG's EOI
	// TrailerParts names what they hold, as in "a gain map and a video". It may be empty.
	TrailerParts string
	// Edit is what reading did to a JPEG. Its metadata has yet to follow.
	Edit metadata.Edit
	// Quantization is a JPEG's, turned as Image is. It is nil for a lossless one.
	Quantization *jpeg.Quantization
	// Original is the file, while that is open, if it is an 8-bit JPEG in gray or
	// YCbCr whose picture is Image, but for turning upright.
	Original io.ReaderAt
	// Damage is set if a JPEG has lost data, and Image is what remains.
	Damage error

	// Converted says that the pixels are in sRGB by the file's profile, which is gone.
	Converted bool
	// ProfileError says why they are not, although that was wanted.
	ProfileError error
	// Remarks say what the file holds that was changed or left out.
	Remarks []string

	space       icc.Space // of the file's samples
	orientation int       // still to be applied
	picture     *formats.Picture
}

func (f *File) remark(text string) { f.Remarks = append(f.Remarks, text) }

// OnWhite returns the picture as the command encodes it by default: gray as it
// is, and anything else as RGBA with white behind transparent pixels.
func (f *File) OnWhite() (image.Image, error) {
	src, err := raster.New(f.Image, color.RGBA{255, 255, 255, 255})
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot use the picture: %w", err)
	case src.Gray != nil:
		return f.Image, nil
	}
	return src.Copy(), nil
}

// DPI is a resolution in pixels per inch.
type DPI = formats.DPI

// DefaultMaxPixels is the limit that applies when Options sets none.
const DefaultMaxPixels = formats.DefaultMaxPixels

// Options says how to read. The zero value is ready to use.
type Options struct {
	MaxPixels int64 // the largest width times height; 0 is DefaultMaxPixels

	// A picture comes back upright, and a JPEG as gray or RGBA, unless these say otherwise.
	NoOrient, KeepYCbCr bool
	// Deep keeps samples of over 8 bits, in a picture of 16. Without it they may be cut to 8.
	Deep bool
	// KeepInks leaves a CMYK picture in CMYK.
	KeepInks bool
	// Exact prefers the file's own numbers to any that would only look the same.
	Exact bool
	// Lazy leaves the pixels of a 24-bit BMP or PPM in the file, for a caller that
	// goes through the rows once. It must keep the file open, and check LateError.
	Lazy bool
	// JPEG gives the scale and the other limits. Its Workers, Region, Fit and Cover serve for any format.
	JPEG jpeg.DecodeOptions
	// WantsSRGB, unless nil, is asked whether to convert a picture that has a profile.
	WantsSRGB func(profile []byte, isGray bool) bool
	// Canvas, unless nil, may hold the picture.
	Canvas *Canvas
}

// Causes of failure, for errors.Is.
var (
	ErrEmpty    = formats.ErrEmpty
	ErrTooLarge = errors.New("the picture is too large")
)

// A source is a file, and how to read it.
type source struct {
	at      io.ReaderAt
	size    int64
	options Options
}

func (s *source) stream() *io.SectionReader { return io.NewSectionReader(s.at, 0, s.size) }

// Decode reads the picture in data.
func Decode(data []byte, o Options) (*File, error) {
	return decode(&source{at: bytes.NewReader(data), size: int64(len(data))}, o)
}

// Read reads the picture in the rest of r. A regular file is read piece by
// piece; anything else is first gathered in memory.
func Read(r io.Reader, o Options) (*File, error) {
	file, err := Gather(r, o, CheckSignature)
	if err != nil {
		return nil, err
	}
	return decode(&source{at: file, size: file.Size()}, o)
}

// IsPicture reports whether a path is a regular file that begins as a picture
// does. One that cannot be read counts too, so that reading it says why.
func IsPicture(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return true
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, formats.SignatureLen))
	return CheckSignature(start) == nil
}

func decode(s *source, o Options) (*File, error) {
	s.options = o
	start, err := io.ReadAll(io.LimitReader(s.stream(), formats.SignatureLen))
	if err != nil {
		return nil, err
	}
	kind, err := formats.Identify(start)
	if err != nil {
		return nil, err
	}
	var f *File
	if kind.Name == "jpeg" {
		f, err = readJPEG(s)
		err = jpegError(err)
	} else {
		f, err = readOther(s, readers[slices.IndexFunc(readers, func(f formats.Format) bool { return f.Name() == kind.Name })])
	}
	if err != nil {
		if text, ok := strings.CutSuffix(err.Error(), " (MaxPixels)"); ok && strings.HasPrefix(text, ErrTooLarge.Error()) {
			err = formats.Worded(ErrTooLarge, "%s", text)
		}
		return nil, err
	}
	f.Format, f.Bytes = Format(kind.Title), s.size
	return f, nil
}

var readers = []formats.Format{bmp.Format, png.Format, gif.Format, tiff.Format, webp.Format, pnm.Format}

func readOther(s *source, format formats.Format) (*File, error) {
	o := &s.options
	h, err := format.Open(s.at, s.size, o.MaxPixels)
	if err != nil {
		return nil, err
	}
	p, err := h.Decode(context.Background(), formats.Options{Workers: o.JPEG.Workers, Deep: o.Deep, Exact: o.Exact, Lazy: o.Lazy})
	if err != nil {
		return nil, err
	}
	f := &File{Image: p.Image, DPI: h.DPI, Precision: h.Precision, orientation: h.Orientation, picture: p}
	if h.MorePages {
		f.remark("it has several pages, and only the first is read")
	}
	f.Metadata.ICC, f.Remarks = h.Profile, slices.Concat(f.Remarks, p.Remarks, h.ColorRemarks)
	if h.OnlyGamma && !o.Exact {
		// That loses no colour, and linear light in the 8 bits of a JPEG would lose the shadows.
		if err := f.convert(&Options{WantsSRGB: func([]byte, bool) bool { return true }}); err != nil {
			return nil, err
		}
		f.remark("its samples are converted from the gamma that it states to sRGB")
		f.Converted = false
	}
	return f, f.finish(o)
}

// LateError returns the first failure to read a row of a lazy picture.
func (f *File) LateError() error {
	if f.picture == nil {
		return nil
	}
	return f.picture.LateError()
}

// finish does to a picture of another format what the decoder does to a JPEG.
func (f *File) finish(o *Options) error {
	// Turning and shrinking give RGB, for which a CMYK profile would come too late.
	_, isCMYK := f.Image.(*image.CMYK)
	if isCMYK {
		if err := f.convert(o); err != nil {
			return err
		}
	}
	if !o.NoOrient {
		f.straighten(o)
	}
	if err := f.reshape(o); err != nil {
		return err
	}
	if isCMYK {
		f.noteLostInks(o)
		return nil
	}
	return f.convert(o)
}
