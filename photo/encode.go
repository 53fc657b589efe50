package photo

import (
	"context"
	"fmt"
	"io"

	"github.com/jpegkit/jpegkit/internal/pipeline"
	"github.com/jpegkit/jpegkit/jfif"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Keep says what stays of the photo beside its picture. The zero value keeps nothing private.
type Keep struct {
	// Profile keeps the colour profile, so that a wide gamut survives. Without it, or
	// if the profile cannot describe the result, Encode converts the colours to sRGB.
	Profile bool
	// GainMap keeps the gain map, by which HDR displays brighten the picture. Encode fits it to the view, and
	// MaxBytes counts it. One that cannot be read, or would be wrong for the result, is dropped with a remark.
	GainMap bool
	// Metadata keeps a JPEG's EXIF, XMP, IPTC, comments and other segments. They follow the edit.
	// Of other formats, only the profile, the orientation and the density can be kept.
	Metadata bool
	// Location leaves coordinates and place names in what is kept. Without it a video goes too, since it cannot be cleaned.
	Location bool
	// Trailer keeps what else follows the picture, such as a motion photo's video. It is for Copy.
	Trailer bool
}

// Options ask for one JPEG file. Nil and the zero value give the whole picture as baseline JPEG at quality 75.
type Options struct {
	View View
	Keep Keep
	// Encoding must have no Metadata and no Source. Its Background is white if nil, and its Workers decode too.
	// With MaxBytes, a JPEG gets no more quality than it has, and one that fits already may keep its coefficients.
	Encoding jpeg.Options
	// Score, unless 0, asks for the smallest file with this SSIMULACRA 2 score, in place of a quality.
	// A JPEG gets no more quality than it has, and a remark says if that falls short.
	Score float64
	// KeepQuality uses a JPEG's own tables and subsampling, so that a small edit loses very little.
	KeepQuality bool
	// Density, unless nil, replaces the photo's.
	Density *jfif.Density
	// Comments are added to those that are kept.
	Comments []string
}

// An Output is one of the files that [Photo.EncodeAll] writes.
type Output struct {
	To      io.Writer
	Options Options
}

var errNilWriter = fmt.Errorf("%w: the writer is nil", jpeg.ErrOptions)

// Encode writes a view of the photo as a JPEG file.
func (p *Photo) Encode(ctx context.Context, w io.Writer, o *Options) (Result, error) {
	if o == nil {
		o = new(Options)
	}
	results, err := p.EncodeAll(ctx, []Output{{w, *o}})
	if results == nil {
		return Result{}, err
	}
	return results[0], err
}

// EncodeAll writes several files from one decode, and makes them all before it writes one.
// A JPEG's smaller pictures are made from its larger ones, so their pixels can differ slightly from Encode's.
// Outputs that are lossless, have 12 bits or are in inks take a decode each.
func (p *Photo) EncodeAll(ctx context.Context, outputs []Output) ([]Result, error) {
	all := make([]*pipeline.Options, len(outputs))
	for i := range outputs {
		o := &outputs[i].Options
		switch {
		case outputs[i].To == nil:
			return nil, errNilWriter
		case o.Encoding.Metadata != nil || o.Encoding.Source != nil:
			return nil, fmt.Errorf("%w: Encoding's Metadata and Source come from the photo; see Keep and KeepQuality", jpeg.ErrOptions)
		}
		all[i] = &pipeline.Options{
			View: o.View.resolve(), Keep: pipeline.Keep(o.Keep), Encoding: o.Encoding,
			Score: o.Score, KeepQuality: o.KeepQuality, Density: o.Density, Comments: o.Comments,
		}
	}
	files, err := p.inner().Encode(ctx, all...)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(files))
	for i := range files {
		results[i], err = write(outputs[i].To, &files[i])
		if results[i].Bytes == 0 {
			return nil, err
		}
	}
	return results, err
}

// CopyOptions are the settings for [Photo.Copy]. Nil and the zero value keep nothing private, and copy the scans.
type CopyOptions struct {
	// Keep says what stays beside the orientation, the density and the colours.
	Keep Keep
	// Smallest looks for the smallest coding that browsers read, and checks it by decoding it. It refuses
	// a damaged file. Otherwise the scans are copied as they are, and only damage to the file's structure is noticed.
	// Those of a lossless or two-component file are always copied.
	Smallest bool
	// Workers is as in [jpeg.Options].
	Workers int
}

// Copy writes a JPEG again without loss. A file with content credentials (C2PA) loses them if anything is dropped, and otherwise stays as it is.
func (p *Photo) Copy(ctx context.Context, w io.Writer, o *CopyOptions) (Result, error) {
	if o == nil {
		o = new(CopyOptions)
	}
	if w == nil {
		return Result{}, errNilWriter
	}
	file, err := p.inner().Copy(ctx, pipeline.Keep(o.Keep), o.Smallest, o.Workers)
	if err != nil {
		return Result{}, err
	}
	return write(w, &file)
}
