package jpeg

import (
	"cmp"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
)

// The limits that hold where [DecodeOptions] sets none.
const (
	DefaultMaxPixels   = 1 << 28
	DefaultMaxScans    = 500
	DefaultMaxMetadata = 64 << 20
)

// DecodeOptions are the settings for decoding. Nil and the zero value give what
// [Decode] does. Scale, Orient, Region, Fit and SRGB apply in that order, and combine freely.
//
// If a header overstates the height, Region is cut to the rows that are there, and Fit goes by
// those. A sequential file shows that only at its end, and is then read again; of a reader other
// than a file, bytes.Reader, strings.Reader or io.SectionReader, 16 MB are kept for that. Beyond
// those, and in [Decoder.DecodeStrips], the result is lower than planned.
type DecodeOptions struct {
	// RGBA returns an *image.RGBA for every kind of file, with chroma enlarged
	// smoothly as libjpeg does.
	RGBA bool
	// Workers is the number of goroutines to use, as in [Options].
	Workers int

	// Scale shrinks the picture by 2, 4 or 8 as part of the inverse DCT, which
	// is faster than decoding it whole. Sizes round up. 0 means 1. Subsampled
	// chroma shrinks less than luma where it can, so 4:2:0 comes back as 4:4:4.
	Scale int
	// Orient turns the picture upright by its EXIF orientation. A YCbCr picture
	// that needs turning comes back as an *image.RGBA.
	Orient bool
	// Region is the only part to return, in pixels of the picture after Scale and
	// Orient. It must lie inside that picture. The result has exactly those pixels,
	// moved to the origin. The zero value means all.
	Region image.Rectangle
	// Fit shrinks the picture, or the Region, to fit inside a box, with the
	// Lanczos 3 filter. A side of 0 is free. Nothing is enlarged. A YCbCr picture
	// that is resized comes back in 4:4:4.
	Fit image.Point
	// Cover makes Fit fill the box, and cut off what overhangs on both sides.
	Cover bool
	// SRGB converts the pixels from the file's colour profile to sRGB. A colour
	// picture that needs this comes back as an *image.RGBA. A profile that cannot be
	// used leaves the pixels as they are; [Decoder.ProfileError] tells why.
	// A camera's mark for Adobe RGB in EXIF counts as a profile, a gray picture follows
	// the tone curve of an RGB profile, and PQ and HLG are mapped to SDR.
	SRGB bool
	// Into is a destination to reuse, such as the previous result. If it has
	// the result's type and size it is filled and returned, whatever its origin;
	// if not, it is left alone. An *image.RGBA here implies RGBA.
	Into image.Image

	// ColorSpace, unless 0, says what the components are. It is for a stream whose
	// container, such as TIFF, PDF or DICOM, knows that, and overrides the stream's own markers.
	ColorSpace ColorSpace
	// PlainCMYK says that 0 is no ink, as in TIFF and PDF. Adobe's JPEG files store the inverse.
	PlainCMYK bool

	// MaxPixels limits width times height, before scaling. 0 means [DefaultMaxPixels].
	// It and MaxScans also limit a file's work, as docs/decoding.md says.
	MaxPixels int
	// MaxScans limits the scans in a file. 0 means [DefaultMaxScans].
	MaxScans int
	// MaxMetadata limits the bytes of [Metadata], where it is returned. 0 means [DefaultMaxMetadata].
	MaxMetadata int
	// MaxBuffered, unless 0, limits the bytes of a picture's coefficients or lossless samples, where
	// all must be held at once. For pixels, that is so in lossless files, and in files of several scans that are damaged or unusual.
	MaxBuffered int64

	// Restore estimates what quantization took away, in place of libjpeg's pixels: blocks and
	// ringing fade. It comes before all other options, and takes a few times as long.
	// It changes nothing in lossless and 12-bit files, at quality 99 and 100, where the missing scans of a
	// progressive file are estimated, or where Scale and Fit shrink the picture to a quarter or less.
	Restore bool
}

// checkDecodeOptions returns the options with their defaults filled in.
func checkDecodeOptions(r io.Reader, options *DecodeOptions) (DecodeOptions, error) {
	o := orDefault(options)
	o.Scale = cmp.Or(o.Scale, 1)
	o.MaxPixels = cmp.Or(o.MaxPixels, DefaultMaxPixels)
	o.MaxScans = cmp.Or(o.MaxScans, DefaultMaxScans)
	o.MaxMetadata = cmp.Or(o.MaxMetadata, DefaultMaxMetadata)
	if _, ok := o.Into.(*image.RGBA); ok {
		o.RGBA = true
	}
	switch {
	case r == nil:
		return o, fault.Options("the reader is nil")
	case o.Scale != 1 && o.Scale != 2 && o.Scale != 4 && o.Scale != 8:
		return o, fault.Options("scale %d is not 1, 2, 4 or 8", o.Scale)
	case o.ColorSpace != 0 && !o.ColorSpace.valid():
		return o, fault.Options("unknown %v", o.ColorSpace)
	case o.Region != image.Rectangle{} && o.Region.Empty():
		return o, fault.Options("the region %v is empty", o.Region)
	case min(o.Fit.X, o.Fit.Y) < 0:
		return o, fault.Options("the box %dx%d has a negative side", o.Fit.X, o.Fit.Y)
	case o.Cover && o.Fit == image.Point{}:
		return o, fault.Options("Cover needs a box in Fit")
	case min(o.Workers, o.MaxPixels, o.MaxScans, o.MaxMetadata) < 0 || o.MaxBuffered < 0:
		return o, fault.Options("a limit or the number of workers is negative")
	}
	return o, nil
}

func (o *DecodeOptions) limits() reader.Limits {
	return reader.Limits{MaxPixels: o.MaxPixels, MaxScans: o.MaxScans, MaxBuffered: o.MaxBuffered}
}
