package transform

import (
	"bytes"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata/exif"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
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
	// KeepProfile spares the colour profile from Strip.
	KeepProfile bool
	// DropTrailer drops data after EOI, such as a motion photo's video.
	DropTrailer bool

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
	// ProfileDropped says that the colour profile did not suit the gray output.
	ProfileDropped bool
	// TrailerKept and TrailerDropped count the bytes after EOI. They are kept as
	// they are: a gain map or a video there has not Moved with the picture.
	TrailerKept, TrailerDropped int
}

// Rewrite reads a JPEG file, edits it, and writes it. A damaged file is refused,
// and nothing is written unless all went well.
func Rewrite(w io.Writer, r io.Reader, o *Options) (Result, error) {
	if o == nil {
		o = new(Options)
	}
	if err := o.Edit.validate(); err != nil {
		return Result{}, err
	}
	if o.Coding.Metadata != nil || w == nil || r == nil {
		return Result{}, invalid("Rewrite needs a writer and a reader, and takes its metadata from the file")
	}
	in := mpf.NewTracker(r)
	c, metadata, err := jpeg.DecodeCoefficients(in, &o.Limits)
	if err != nil {
		return Result{}, err
	}
	var turn orient.Turn
	if o.Orient {
		turn, metadata = orient.TurnFor(metadata.Orientation()), metadata.Upright()
	}
	edited, err := apply(c, o.Edit, o.Edit.after(turn))
	if err != nil {
		return Result{}, err
	}
	result := o.describe(c, edited, turn)
	coding := o.Coding
	if coding.Progressive {
		coding.Tune = jpeg.TunePSNR // on coefficients, this only searches for the best scans
	}
	coding.Metadata = o.carryOver(metadata, c.ColorSpace != edited.ColorSpace, &result)

	var file bytes.Buffer
	if err := jpeg.EncodeCoefficients(&file, edited, &coding); err != nil {
		return Result{}, err
	}
	in.Relink(file.Bytes(), result.TrailerKept)
	_, err = file.WriteTo(w)
	return result, err
}

func (o *Options) describe(before, after *jpeg.Coefficients, upright orient.Turn) Result {
	r := Result{Width: after.Width, Height: after.Height}
	area, turn := before.Width*before.Height, o.Edit.after(upright)
	r.Moved = turn != orient.Turn{} || r.Width*r.Height != area
	if crop := o.Edit.Crop; !crop.Empty() {
		area = crop.Dx() * crop.Dy()
	}
	r.Trimmed = r.Width*r.Height != area
	return r
}

// carryOver changes the input's metadata into the output's.
func (o *Options) carryOver(m *jpeg.Metadata, grayed bool, r *Result) *jpeg.Metadata {
	r.Orientation, r.TrailerKept = m.Orientation(), len(m.Trailer)
	if o.Edit.after(orient.Turn{}).Transpose {
		m.Density.X, m.Density.Y = m.Density.Y, m.Density.X
	}
	if r.Moved {
		m.EXIF = exif.Resized(m.EXIF, r.Width, r.Height)
	}
	if o.Strip || o.DropTrailer {
		m.Trailer, r.TrailerKept, r.TrailerDropped = nil, 0, len(m.Trailer)
		m.Other = slices.DeleteFunc(m.Other, mpf.IsIndex)
	}
	if o.Strip && !o.KeepProfile {
		m.ICC = nil
	}
	if grayed && m.ICC != nil {
		m.ICC, r.ProfileDropped = nil, true
	}
	if o.Strip {
		return &jpeg.Metadata{Density: m.Density, ICC: m.ICC}
	}
	return m
}
