package transform

import (
	"bytes"
	"context"
	"io"
	"strings"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
)

// Options are the settings for [Rewrite]. Nil and the zero value write the same
// picture and metadata as baseline JPEG with the standard Huffman tables.
type Options struct {
	// Orient first turns the picture upright by its EXIF orientation, and resets
	// the tag. Without it, the Edit applies to the picture as stored, and the
	// tag stays.
	Orient bool
	Edit   Edit

	// Strip drops all metadata but the density, and any data after EOI.
	Strip bool
	// KeepProfile spares the colour profile, or a camera's mark for Adobe RGB, from
	// Strip. If the colours change without it, [Result.Remarks] says so.
	KeepProfile bool
	// DropTrailer drops data after EOI, such as a motion photo's video.
	DropTrailer bool
	// StripLocation removes coordinates and place names, also from the pictures
	// after EOI. A video or unknown data there cannot be cleaned, and is dropped.
	StripLocation bool

	// Coding is passed to [jpeg.EncodeCoefficients]. Its Metadata must be nil.
	// Progressive always comes with the search for the best scans.
	Coding jpeg.Options
	// Limits is passed to [jpeg.DecodeCoefficients].
	Limits jpeg.DecodeOptions
}

// A Result tells what [Rewrite] did that a user may want to hear about.
type Result struct {
	// Width and Height are the output's.
	Width, Height int
	// Moved says that the picture was turned, mirrored or cropped.
	Moved bool
	// Trimmed says that Edit.Trim made a difference.
	Trimmed bool
	// Orientation is the output's EXIF orientation, or the one that Strip dropped.
	Orientation int
	// ProfileDropped says that the colour profile was not for the output's colour space.
	ProfileDropped bool
	// TrailerKept and TrailerDropped count the bytes after EOI: those of the
	// output, and those of the input that are gone.
	TrailerKept, TrailerDropped int
	// TrailerMoved counts the kept bytes that have Moved with the picture. The
	// others, such as a video's, are as they were.
	TrailerMoved int
	// DroppedParts names what was recognized among the dropped bytes, as in "a
	// gain map and a video". Its wording may change.
	DroppedParts string
	// GainMapMoved says that an HDR gain map has Moved with the picture, and
	// GainMapRecoded that this was not possible without loss in the map.
	GainMapMoved, GainMapRecoded bool
	// GainMapDropped and VideoDropped say that the input had one, and the output has none.
	GainMapDropped, VideoDropped bool
	// Remarks has a line for each other piece of metadata that had to be dropped,
	// and for a Strip that changes the colours.
	Remarks string
}

// Rewrite reads a JPEG file, edits it, and writes it. A damaged file is refused,
// and nothing is written unless all went well.
//
// A gain map after EOI is turned and cropped with the picture, and dropped from
// gray output. Other pictures there are turned if that loses nothing, and are
// otherwise dropped. Nothing but a gain map is left there after a crop or a trim.
func Rewrite(w io.Writer, r io.Reader, o *Options) (Result, error) {
	return RewriteContext(context.Background(), w, r, o)
}

// RewriteContext is [Rewrite], but stops soon after ctx has ended, and returns its error.
func RewriteContext(ctx context.Context, w io.Writer, r io.Reader, o *Options) (Result, error) {
	if o == nil {
		o = new(Options)
	}
	if err := o.Edit.validate(); err != nil {
		return Result{}, err
	}
	lacksStream := w == nil || r == nil
	if lacksStream || o.Coding.Metadata != nil {
		return Result{}, fault.Options("Rewrite needs a writer and a reader, and takes its metadata from the file")
	}
	keepsTrailer := !o.Strip && !o.DropTrailer
	out, err := rewrite.Transform(ctx, r, &rewrite.TransformOptions{
		Orient: o.Orient, Edit: o.Edit.onBlocks(), Coding: o.Coding, Limits: o.Limits,
		Keep: metadata.Keep{
			Metadata: !o.Strip, Profile: !o.Strip || o.KeepProfile, Location: !o.StripLocation, GainMap: keepsTrailer, Trailer: keepsTrailer,
		},
	})
	if err != nil {
		return Result{}, err
	}
	_, err = bytes.NewBuffer(out.File).WriteTo(w)
	return resultOf(&out), err
}

func resultOf(out *rewrite.Outcome) Result {
	isGone := func(kind trailer.Kind) bool { return trailer.Has(out.Dropped, kind) && !trailer.Has(out.Kept, kind) }
	r := Result{
		Width: out.Size.X, Height: out.Size.Y, Moved: out.Moved, Trimmed: out.Trimmed,
		Orientation: out.Orientation, ProfileDropped: out.ProfileDropped, Remarks: strings.Join(out.Remarks, "\n"),
		TrailerKept: trailer.Len(out.Kept), TrailerDropped: trailer.Len(out.Dropped),
		DroppedParts: trailer.Names(out.Dropped), GainMapDropped: isGone(trailer.GainMap), VideoDropped: isGone(trailer.Video),
		GainMapMoved: out.Moved && trailer.Has(out.Kept, trailer.GainMap), GainMapRecoded: out.GainMapRecoded,
	}
	for _, p := range out.Kept {
		canMove := p.Kind.IsJPEG() || p.Kind == trailer.Padding
		if canMove && out.Moved {
			r.TrailerMoved += len(p.Data)
		}
	}
	return r
}
