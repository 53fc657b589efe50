// Package imagefile turns the content of a JPEG, BMP, PNG, GIF, TIFF, WebP or
// binary PPM/PGM file into a picture, and writes the lossless ones that the
// command offers. The content tells the format, and the size that
// the header claims is checked before any memory is set aside for pixels.
package imagefile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"os"
	"strings"
	"sync/atomic"

	"github.com/jpegkit/jpegkit/icc"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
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
	exact       bool      // as in Options
	lateError   atomic.Pointer[error]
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

// maxProfile bounds the memory for a colour profile. It is more than JPEG can
// hold, so a profile that is cut here is refused by the encoder.
const maxProfile = 1 << 24

// DPI is a resolution in pixels per inch. It is zero when the file gives none.
type DPI struct{ X, Y float64 }

func dpiFromMetres(x, y int64) DPI {
	if x <= 0 || y <= 0 {
		return DPI{}
	}
	const metresPerInch = 0.0254
	return DPI{float64(x) * metresPerInch, float64(y) * metresPerInch}
}

// DefaultMaxPixels is the limit that applies when Options sets none.
const DefaultMaxPixels = 1 << 28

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

// The causes of failure, for errors.Is. Any other error is the reader's own.
var (
	ErrEmpty    = errors.New("the file is empty")
	ErrFormat   = errors.New("unknown format")
	ErrCutOff   = errors.New("the file is cut off")
	ErrTooLarge = errors.New("the picture is too large")
	ErrInvalid  = errors.New("damaged or unsupported")
)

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
	start, _ := io.ReadAll(io.LimitReader(f, signatureLen))
	_, err = identify(start)
	return err == nil
}

func decode(s *source, o Options) (*File, error) {
	s.options = o
	start, err := s.bytes(0, min(s.size, signatureLen))
	if err != nil {
		return nil, err
	}
	c, err := identify(start)
	if err != nil {
		return nil, err
	}
	f, err := guarded(c.read, s)
	switch {
	case err == nil:
		f.Format, f.Bytes, f.Precision = c.format, s.size, cmp.Or(f.Precision, 8)
		if c.format != JPEG {
			err = f.finish(&o)
		}
		if err != nil {
			return nil, err
		}
		return f, nil
	// The decoders of other packages reword I/O errors, so ask the source what happened.
	case s.failure != nil:
		return nil, s.failure
	case errors.Is(err, ErrTooLarge), errors.Is(err, ErrCutOff), errors.Is(err, ErrFormat):
		return nil, err
	case c.format == JPEG:
		return nil, jpegError(err)
	case s.exhausted:
		return nil, s.cutOff()
	}
	cause := strings.TrimPrefix(err.Error(), strings.ToLower(string(c.format))+": ")
	return nil, fmt.Errorf("%w %s: %s", ErrInvalid, c.format, cause)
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

// guarded keeps a decoder's panic on one file from ending a whole batch.
func guarded(read func(*source) (*File, error), s *source) (f *File, err error) {
	defer func() {
		if p := recover(); p != nil {
			f, err = nil, fmt.Errorf("the decoder gave up: %v", p)
		}
	}()
	return read(s)
}

// admit checks the size that a header claims.
func (s *source) admit(width, height int64) error {
	if width <= 0 || height <= 0 {
		return fmt.Errorf("the header claims %dx%d pixels", width, height)
	}
	// At 8 bytes a pixel, offsets must still fit an int.
	if limit := min(cmp.Or(s.options.MaxPixels, DefaultMaxPixels), math.MaxInt/8); width > limit/height {
		return fmt.Errorf("%w: the header claims %dx%d pixels, over the limit of %d", ErrTooLarge, width, height, limit)
	}
	return nil
}

// admitConfig is admit for a header that another package parses.
func (s *source) admitConfig(decodeConfig func(io.Reader) (image.Config, error)) (image.Config, error) {
	c, err := decodeConfig(bufio.NewReader(s.stream()))
	if err != nil {
		return c, err
	}
	return c, s.admit(int64(c.Width), int64(c.Height))
}
