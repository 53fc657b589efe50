package photo

import (
	"cmp"
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/pipeline"
)

// A Format is a kind of file beside JPEG. Package photo/formats has them.
type Format formats.Format

// OpenOptions say which files are taken. Nil and the zero value take the JPEG files that browsers show.
type OpenOptions struct {
	// Formats are taken beside JPEG.
	Formats []Format
	// AnyJPEG also takes those that browsers do not show: arithmetic coded, lossless, or of 12 bits.
	AnyJPEG bool
	// MaxFileSize limits the file's bytes. 0 is 256 MiB.
	MaxFileSize int64
	// MaxMemory limits the bytes that one call allocates, beside the file. 0 is 512 MiB. They are
	// judged from the header and the options, before memory is taken for pixels. What depends on the
	// content, such as the result's length, is judged before the step that needs it. On large pictures
	// the estimate is mostly 1 to 2 times what is allocated; docs/photos.md names the exceptions.
	MaxMemory int64

	// These are as in [jpeg.DecodeOptions]. MaxPixels holds for every format, and for results too.
	MaxPixels, MaxScans, MaxMetadata int
}

func (o *OpenOptions) resolve() pipeline.OpenOptions {
	if o == nil {
		o = new(OpenOptions)
	}
	resolved := pipeline.OpenOptions{
		AnyJPEG: o.AnyJPEG, MaxFileSize: cmp.Or(o.MaxFileSize, 256<<20), MaxMemory: cmp.Or(o.MaxMemory, 512<<20),
		MaxPixels: o.MaxPixels, MaxScans: o.MaxScans, MaxMetadata: o.MaxMetadata,
	}
	for _, f := range o.Formats {
		resolved.Formats = append(resolved.Formats, formats.Format(f))
	}
	return resolved
}

// A Photo is a picture that has been opened, and not yet decoded. It never changes, and is safe for concurrent use.
type Photo struct{ opened *pipeline.Photo }

// Open checks the header against the limits, and then reads r to its end and holds it. It decodes nothing.
func Open(ctx context.Context, r io.Reader, o *OpenOptions) (*Photo, error) {
	return wrap(pipeline.Open(ctx, r, o.resolve()))
}

// OpenAt reads only the header now, so it also serves to ask a size. r must stay open while the Photo is used.
func OpenAt(ctx context.Context, r io.ReaderAt, size int64, o *OpenOptions) (*Photo, error) {
	return wrap(pipeline.OpenAt(ctx, r, size, o.resolve()))
}

func wrap(opened *pipeline.Photo, err error) (*Photo, error) {
	if err != nil {
		return nil, err
	}
	return &Photo{opened}, nil
}

// FromImage takes a picture from any other decoder, as upright and in sRGB, under the default limits.
// m must not change while the Photo is used. If it is nil, empty or inconsistent, calls fail with [jpeg.ErrImage].
func FromImage(m image.Image) *Photo {
	return &Photo{pipeline.FromImage(m, new(OpenOptions).resolve())}
}

// inner lets the zero Photo fail as one without a picture does.
func (p *Photo) inner() *pipeline.Photo {
	if p == nil || p.opened == nil {
		return FromImage(nil).opened
	}
	return p.opened
}

// Info is what a file's header tells.
type Info struct {
	// Format is as package image names it: "jpeg", "png". It is empty for [FromImage].
	Format string
	// Width and Height are the upright picture's.
	Width, Height int
	// WebSafe says that browsers show the file.
	WebSafe bool
	// Alpha says that it may have transparent pixels.
	Alpha bool
	// Animated says that it has several frames. Only the first is used.
	Animated bool
	// GainMap says that it has one, for HDR displays.
	GainMap bool
}

// Info describes the photo.
func (p *Photo) Info() Info { return Info(p.inner().Info()) }
