package rewrite

import (
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/metadata/change"
	"github.com/jpegkit/jpegkit/internal/metadata/mpf"
	"github.com/jpegkit/jpegkit/internal/metadata/trailer"
	"github.com/jpegkit/jpegkit/jpeg"
)

// TransformOptions are those of package transform, which documents them.
type TransformOptions struct {
	Orient bool
	Edit   Edit
	Keep   metadata.Keep
	Coding jpeg.Options
	Limits jpeg.DecodeOptions
}

// An Outcome is an edited file, and what became of its parts.
type Outcome struct {
	File    []byte
	Size    image.Point
	Trimmed bool
	metadata.Report
	Kept, Dropped  []trailer.Part
	GainMapRecoded bool
}

// Transform edits the file in r. Its metadata and its trailer follow the edit.
func Transform(ctx context.Context, r io.Reader, o *TransformOptions) (Outcome, error) {
	in := mpf.NewTracker(r)
	c, m, err := jpeg.DecodeCoefficientsContext(ctx, in, &o.Limits)
	if err != nil {
		return Outcome{}, err
	}
	var upright orient.Turn
	if o.Orient {
		upright = orient.TurnFor(m.Orientation())
	}
	edit := o.Edit
	edit.Turn = upright.Then(edit.Turn)
	edited, crop, err := Apply(ctx, c, edit)
	if err != nil {
		return Outcome{}, err
	}
	set, gray := metadata.Set(*m), edited.ColorSpace != c.ColorSpace
	after := trailerEdit{keep: o.Keep, limits: o.Limits, workers: o.Coding.Workers, gray: gray, change: change.Change{
		Before: image.Pt(c.Width, c.Height), Turn: edit.Turn, Crop: crop, Upright: o.Orient,
	}}
	e := after.run(ctx, &set)
	e.Before, e.Upright, e.Turn, e.Crop = after.change.Before, o.Orient, o.Edit.Turn, crop
	e.Size, e.ColorSpace = image.Pt(edited.Width, edited.Height), frame.ColorSpace(edited.ColorSpace)
	e.Lossless, e.ChromaDropped = true, gray
	kept, report := metadata.Apply(set, e)

	coding := o.Coding
	coding.Metadata = (*jpeg.Metadata)(&kept)
	file, err := Recode(ctx, edited, coding)
	if err != nil {
		return Outcome{}, err
	}
	after.link(file, in)
	report.Remarks = append(report.Remarks, after.remarks...)
	return Outcome{
		File: file, Size: image.Pt(edited.Width, edited.Height), Trimmed: o.Edit.trimmed(c, edited),
		Report: report, Kept: after.kept, Dropped: after.dropped, GainMapRecoded: after.recoded,
	}, nil
}

// trimmed reports whether the result has another size than the edit asked for.
func (e Edit) trimmed(before, after *jpeg.Coefficients) bool {
	asked := before.Width * before.Height // an area is the same after any turn
	if !e.Crop.Empty() {
		asked = e.Crop.Dx() * e.Crop.Dy()
	}
	return after.Width*after.Height != asked
}
