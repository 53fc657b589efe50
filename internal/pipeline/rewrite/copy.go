package rewrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/jpeg"
)

// CopyOptions are the settings for [Copy].
type CopyOptions struct {
	// Keep says what stays beside the orientation, the density and the colours.
	Keep metadata.Keep
	// Smallest asks for the smallest Huffman coding, and refuses a damaged file.
	// Otherwise the scans are copied, and are decoded only if their markers are irregular.
	Smallest bool
	// Limits bound the input. Their Workers also code the output.
	Limits jpeg.DecodeOptions
}

// Copy returns a file with the same pixels, and only what is to be kept beside them. It never
// writes to file, and may return it. An error that matches [jpeg.ErrDataLost] can come with data.
func Copy(ctx context.Context, file []byte, o CopyOptions) (data []byte, remarks remark.List, err error) {
	s, err := open(file, o.Limits, o.Keep)
	if err != nil {
		return nil, nil, err
	}
	c := copier{source: s, CopyOptions: o}
	lost := c.read(ctx)
	if lost != nil && (o.Smallest || !errors.Is(lost, jpeg.ErrDataLost)) {
		return nil, nil, lost
	}
	data, err = c.write(ctx, lost != nil)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, err
	}
	return data, c.remarks, lost
}

// A copier is one call of [Copy].
type copier struct {
	*source
	CopyOptions
	picture *jpeg.Coefficients // nil unless it is to be recoded
	remarks remark.List
}

// read takes the file apart, and decodes no more than it must.
func (c *copier) read(ctx context.Context) error {
	if c.Smallest && hasCoefficients(c.header) {
		picture, m, err := jpeg.DecodeCoefficientsContext(ctx, bytes.NewReader(c.file), &c.Limits)
		if err != nil {
			return err
		}
		c.picture = picture
		return c.split(ctx, len(c.file)-len(m.Trailer))
	}
	switch err := c.split(ctx, len(c.file)); {
	case err != nil:
		return err
	case c.Smallest && c.unknown > 0:
		return fault.DataLost("%d bytes belong to no segment, and a rewrite would drop them", c.unknown)
	case c.Smallest || c.irregular:
		return c.judge(ctx)
	}
	return nil
}

// write settles the trailer and the metadata, and then the coding.
func (c *copier) write(ctx context.Context, isDamaged bool) ([]byte, error) {
	set, after := c.set, trailerEdit{keep: c.Keep, limits: c.Limits}
	e := after.run(ctx, &set)
	keepsAll := c.Keep.Metadata && c.Keep.Location && !after.changed
	if keepsAll && metadata.Signed(set) {
		if c.Smallest {
			c.remarks.Add(remark.Metadata, "left as it is, since any change would break its content credentials (C2PA)")
		}
		return c.file, nil
	}
	e.Before, e.ColorSpace, e.KeepLook = image.Pt(c.header.Width, c.header.Height), c.space(), true
	e.Lossless = c.space() != 0 // no profile can be judged for two components
	kept, report := metadata.Apply(set, e)
	head := c.head(kept)
	dropsNothing := keepsAll && (c.Keep.Profile || bytes.Equal(kept.ICC, set.ICC)) || !after.changed && c.holdsOnly(head)

	var data []byte
	switch {
	case c.picture != nil:
		smallest, err := c.smallest(ctx, kept, dropsNothing)
		if err != nil || smallest == nil {
			return c.file, err
		}
		data = smallest
	case dropsNothing && (c.hasEOI || isDamaged):
		c.remarkOnProcess("is left as it is")
		return c.file, nil
	default:
		c.remarkOnProcess("its scans are copied as they are")
		data = c.splice(head, kept.Trailer)
	}
	after.link(data, mpf.Track(c.file))
	c.remarkOnMetadata(report, after.remarks)
	c.remarkOnTrailer(after.dropped)
	return data, nil
}

func (c *copier) remarkOnProcess(outcome string) {
	kind := "a file of two components"
	if c.header.Lossless() {
		kind = "a lossless JPEG"
	}
	if c.Smallest {
		c.remarks.Add(remark.Compatibility, "%s cannot be optimized, and %s", kind, outcome)
	}
}

func (c *copier) remarkOnMetadata(report metadata.Report, embedded []string) {
	c.remarks.AddAll(remark.Metadata, slices.Concat(report.Remarks, embedded))
	if c.Keep.Metadata && c.unknown > 0 && c.picture == nil {
		c.remarks.Add(remark.Metadata, "bytes that belong to no known segment are dropped")
	}
	if report.ProfileDropped {
		c.remarks.Add(remark.Color, "the colour profile is dropped, since it is not for the picture's colour space")
	}
}

func (c *copier) remarkOnTrailer(dropped []trailer.Part) {
	unknown := slices.DeleteFunc(slices.Clone(dropped), func(p trailer.Part) bool { return p.Kind != trailer.Unknown })
	forLocation := c.Keep.Trailer && !c.Keep.Location && (len(unknown) > 0 || trailer.Has(dropped, trailer.Video))
	if forLocation {
		c.remarks.Add(remark.Content, "data after the picture is dropped, since it may hold a location")
	}
	if names := trailer.Names(dropped); names != "" {
		c.remarks.Add(remark.Content, "stripping drops %s", names)
	}
	if len(unknown) > 0 && !forLocation {
		c.remarks.Add(remark.Content, "stripping drops %d bytes of unknown data after the picture", trailer.Len(unknown))
	}
}
