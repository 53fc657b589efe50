package thumbnail

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/jpeg"
)

// A photo has been decoded at the thumbnail's size.
type photo struct {
	header       jpeg.Header
	quantization *jpeg.Quantization
	picture      image.Image
	keepsProfile bool  // if not, the decoder was to apply it
	profileError error // why it did not
	damage       error
}

func (o *Options) read(ctx context.Context, r io.Reader) (p photo, err error) {
	if o.KeepProfile {
		p.keepsProfile, r, err = o.canKeepProfile(ctx, r)
		if err != nil {
			return p, err
		}
	}
	e := &o.Encoding
	is420 := e.Subsampling == jpeg.SubsampleAuto || e.Subsampling == jpeg.Subsample420
	decoder := jpeg.NewDecoder(r, &jpeg.DecodeOptions{
		Orient: true, Fit: image.Pt(o.Width, o.Height), Cover: o.Cover, SRGB: !p.keepsProfile,
		// YCbCr spares two conversions, but chroma that the encoder had to enlarge would be blocky.
		RGBA:    !is420 || e.Tune != jpeg.TuneNone,
		Workers: e.Workers, MaxPixels: o.MaxPixels, MaxScans: o.MaxScans, MaxMetadata: o.MaxMetadata,
	})
	p.header, err = decoder.HeaderContext(ctx)
	if err == nil {
		p.quantization, err = decoder.Quantization()
	}
	if err == io.EOF { //nolint:errorlint // the decoder's own, for a stream without a picture
		err = jpeg.FormatError("the file is empty")
	}
	if err != nil {
		return p, err
	}
	p.picture, err = decoder.DecodeContext(ctx)
	failed := err != nil && !errors.Is(err, jpeg.ErrDataLost)
	if p.picture == nil || failed {
		return p, err
	}
	p.profileError, p.damage = decoder.ProfileError(), err
	return p, nil
}

// canKeepProfile reports whether the photo has a profile that describes both it
// and the thumbnail. A decoder's options depend on that, so the header is read
// ahead, and whole gives the photo from its start again.
func (o *Options) canKeepProfile(ctx context.Context, r io.Reader) (can bool, whole io.Reader, err error) {
	start := &recorder{ctx: ctx, limit: cmp.Or(o.MaxMetadata, jpeg.DefaultMaxMetadata)}
	header, err := jpeg.DecodeHeader(io.TeeReader(r, start), &jpeg.DecodeOptions{MaxMetadata: o.MaxMetadata})
	whole = io.MultiReader(&start.bytes, r)
	if start.bytes.Len() == 0 && errors.Is(err, jpeg.ErrDataLost) {
		return false, whole, nil // the decoder says that the file is empty
	}
	if err != nil {
		return false, nil, err
	}
	input, output := frame.ColorSpace(header.ColorSpace), frame.YCbCr
	if input == frame.Gray || o.Encoding.Gray {
		output = frame.Gray
	}
	profile := header.Metadata.ICC
	return metadata.ProfileSuits(profile, input) && metadata.ProfileSuits(profile, output), whole, nil
}

// A recorder keeps the start of a file, while its context lasts.
type recorder struct {
	ctx   context.Context
	bytes bytes.Buffer
	limit int // on metadata
}

// headerRoom is for what a header holds beside metadata, and for reading in chunks.
const headerRoom = 1 << 20

func (r *recorder) Write(p []byte) (int, error) {
	if r.bytes.Len()-headerRoom > r.limit {
		return 0, fmt.Errorf("%w: the header is over the limit of %d bytes (MaxMetadata)", jpeg.ErrLimit, r.limit)
	}
	_, _ = r.bytes.Write(p) // it does not fail
	return len(p), r.ctx.Err()
}
