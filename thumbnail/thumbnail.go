// Package thumbnail turns a JPEG photo into a smaller one: upright, in sRGB, and
// without metadata unless asked. The photo is shrunk as it is decoded, so a
// baseline file is never in memory at full size.
//
// [Make] is one streaming call on the pipeline of package photo, and gives the same
// bytes. Use that for other formats, several sizes, or anything else that Make does not offer.
package thumbnail

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Options are the settings for [Make]. Nil and the zero value keep the photo's
// size, and give baseline JPEG at quality 75.
type Options struct {
	// Width and Height are the box that the upright photo is shrunk to fit. A
	// side of 0 is free. A photo is never enlarged.
	Width, Height int
	// Cover fills the box, and cuts off what overhangs, centred. It needs both sides.
	Cover bool
	// Encoding is passed to [jpeg.EncodeContext], and its Workers serve for
	// decoding too. Its Metadata, unless nil, is written in place of the photo's,
	// and conflicts with the next three fields. Its MaxBytes chooses no more quality than the photo has;
	// a photo that is not resized may then keep its coefficients, and is read to its end for that.
	Encoding jpeg.Options

	// KeepProfile embeds the photo's colour profile in place of converting to
	// sRGB, so that a wide gamut survives. A profile that cannot describe the
	// output, such as one for CMYK, is applied as usual.
	KeepProfile bool
	// KeepGainMap keeps the gain map, by which HDR displays brighten the picture. It
	// lies after the picture, so a photo that may have one is held in memory, up to 256 MiB.
	KeepGainMap bool
	// KeepMetadata keeps EXIF, XMP, comments and other segments. They may tell
	// where the photo was taken, and can be larger than the thumbnail.
	KeepMetadata bool
	// StripLocation removes coordinates and place names from what KeepMetadata keeps.
	StripLocation bool

	// The limits of [jpeg.DecodeOptions], with the same defaults. They apply to the photo.
	MaxPixels, MaxScans, MaxMetadata int
}

// A Result describes a thumbnail, and what the photo lost on the way. Data after
// the photo's EOI, such as a motion photo's video, is never copied; a gain map is made anew.
type Result struct {
	// Width, Height and Bytes are the thumbnail's.
	Width, Height, Bytes int
	// PhotoWidth and PhotoHeight are what the photo's header states, turned upright.
	PhotoWidth, PhotoHeight int

	// ProfileApplied says that the colours were converted to sRGB by the photo's
	// profile, and ProfileKept that it is embedded. Neither is set if it had none.
	ProfileApplied, ProfileKept bool
	// ProfileError says why a profile was neither applied nor kept. The samples
	// are then as the photo has them, and colours may be off.
	ProfileError error

	// MetadataDropped says that the photo had EXIF, XMP, comments or other
	// segments, and the thumbnail has not.
	MetadataDropped bool
	// PicturesDropped says that the photo lists further pictures, such as an HDR
	// gain map or the other half of a stereo pair, that the thumbnail lacks.
	PicturesDropped bool
	// GainMapKept says that the thumbnail has the photo's gain map.
	GainMapKept bool
	// Remarks has a line for each thing that KeepMetadata or KeepGainMap could not keep, for HDR
	// that is mapped to SDR, and for a result that not every viewer shows.
	Remarks string
	// Damaged says that the thumbnail was written from a photo that has lost data.
	Damaged bool
}

// Make reads a JPEG photo from r, and writes its thumbnail to w in one call.
//
// A damaged photo gives the thumbnail of what is there, with [Result.Damaged] set,
// together with an error that matches [jpeg.ErrDataLost]. After any other error,
// or if too little is there, nothing has been written, unless w itself failed.
// Errors are those of package jpeg, of r and w, and of ctx once it has ended.
func Make(ctx context.Context, w io.Writer, r io.Reader, o *Options) (Result, error) {
	if o == nil {
		o = new(Options)
	}
	if err := o.validate(ctx, w, r); err != nil {
		return Result{}, err
	}
	wishes := &pipeline.Options{
		View: pipeline.View{Width: o.Width, Height: o.Height}, Encoding: o.Encoding,
		Keep: pipeline.Keep{Profile: o.KeepProfile, GainMap: o.KeepGainMap, Metadata: o.KeepMetadata, Location: !o.StripLocation},
	}
	if o.Cover {
		wishes.View.Mode = pipeline.Cover
	}
	limits := pipeline.OpenOptions{AnyJPEG: true, MaxPixels: o.MaxPixels, MaxScans: o.MaxScans, MaxMetadata: o.MaxMetadata}
	photo, err := pipeline.OpenStream(ctx, r, limits, wishes)
	if err != nil {
		return Result{}, err
	}
	files, err := photo.Encode(ctx, wishes)
	if err != nil {
		return Result{}, err
	}
	if _, err := bytes.NewReader(files[0].Data).WriteTo(w); err != nil {
		return Result{}, err
	}
	return o.describe(photo, &files[0]), files[0].Damage
}

func (o *Options) describe(photo *pipeline.Photo, file *pipeline.Result) Result {
	var remarks []string
	for _, r := range file.Remarks {
		if r.Kind == remark.Metadata || r.Kind == remark.Compatibility || r.Kind == remark.Content && o.KeepGainMap || r.Text == pipeline.MappedToSDR {
			remarks = append(remarks, r.Text)
		}
	}
	m := photo.Header.Metadata
	hasMetadata := len(m.EXIF)+len(m.XMP)+len(m.Comments)+len(m.Other) > 0
	listsMore := func(s jfif.Segment) bool { return mpf.IsIndex(s) && (!file.GainMapKept || len(mpf.Entries(s)) > 2) }
	return Result{
		Width: file.Size.X, Height: file.Size.Y, Bytes: len(file.Data), PhotoWidth: photo.Size().X, PhotoHeight: photo.Size().Y,
		ProfileApplied: file.Converted, ProfileKept: file.ProfileKept, ProfileError: file.ProfileError,
		MetadataDropped: hasMetadata && !o.KeepMetadata, GainMapKept: file.GainMapKept,
		PicturesDropped: slices.ContainsFunc(m.Other, listsMore),
		Remarks:         strings.Join(remarks, "\n"), Damaged: file.Damage != nil,
	}
}

func (o *Options) validate(ctx context.Context, w io.Writer, r io.Reader) error {
	keeps := o.KeepProfile || o.KeepGainMap || o.KeepMetadata
	switch {
	case ctx == nil, w == nil, r == nil:
		return fmt.Errorf("%w: the context, the writer or the reader is nil", jpeg.ErrOptions)
	case o.Cover && min(o.Width, o.Height) == 0:
		return fmt.Errorf("%w: Cover needs a Width and a Height", jpeg.ErrOptions)
	case keeps && o.Encoding.Metadata != nil:
		return fmt.Errorf("%w: Encoding.Metadata conflicts with keeping the photo's", jpeg.ErrOptions)
	}
	return nil
}
