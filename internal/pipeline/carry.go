package pipeline

import (
	"context"
	"image"
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/orient"
	"github.com/jpegkit/jpegkit/internal/metadata"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
)

// mayCarryOver reports whether the photo's coefficients are a picture that the options allow.
func (p *Photo) mayCarryOver(o *jpeg.Options, l *layout) bool {
	q := p.quantization
	isUsual := q != nil && p.Precision == 8 && (p.space == frame.Gray || p.space == frame.YCbCr) && p.stream == nil
	if !isUsual || l.size != l.whole || l.canvas != l.whole || l.crop.Size() != l.whole || l.resamples() {
		return false
	}
	if p.turn.Then(l.turn).Transpose {
		q = q.Transposed()
	}
	own, exact := q.Subsampling()
	resamples := o.Subsampling != jpeg.SubsampleAuto && (o.Subsampling != own || !exact)
	lowersQuality := o.Quality != 0 && o.Quality < q.Quality()
	return !resamples && !lowersQuality && p.outputSpace(o, l) == p.space
}

// carryOver makes the result of the photo's own coefficients, if they give a file that is no larger and meets any budget.
func (e *encoding) carryOver(ctx context.Context) (done bool) {
	limit := e.size
	for _, comment := range e.wishes.Comments {
		const markerAndLength = 4
		limit += int64(markerAndLength + len(comment))
	}
	if e.coding.MaxBytes > 0 {
		limit = min(limit, int64(e.coding.MaxBytes))
	}
	outOfReach := limit < e.end/2 // no coding saves that much
	if outOfReach || e.isRecoloured() || e.picture.Damage != nil || e.wishes.Encoding.Source != nil || !e.mayCarryOver(&e.coding, &e.layout) {
		return false
	}
	if !e.picture.budget.takeMore(func() int64 { return e.carryingMemory(e.readCoding(), &e.coding) }) {
		return false
	}
	limits := e.options.Limits()
	limits.Workers = e.coding.Workers
	stored, _, err := jpeg.DecodeCoefficientsContext(ctx, io.NewSectionReader(e.file, 0, e.end), &limits)
	if err != nil {
		return false
	}

	const carried = "the input's own quality is kept, without loss"
	if upright, err := rewrite.Turn(ctx, stored, e.turn.Then(e.layout.turn)); err == nil && e.recode(ctx, upright, e.coding.Metadata, limit, carried) {
		return true
	}
	// The orientation's tag can stay in place of the turn, if there is metadata to hold it.
	keepsTag := e.wishes.Keep.Metadata && e.wishes.Encoding.Metadata == nil && e.layout.turn == orient.Turn{} && !e.result.GainMapKept
	if keepsTag && e.turn != (orient.Turn{}) {
		edit := e.edit()
		edit.Upright, edit.Crop = false, image.Rectangle{}
		kept, _ := e.apply(edit) // the remarks have been made
		if e.recode(ctx, stored, kept, limit, carried+"; so is its EXIF orientation, since turning would cost bytes or quality") {
			return true
		}
	}
	if !keepsTag || e.size > limit || !e.mayCopy() {
		return false
	}
	e.result.Data, err = e.bytes(0, e.size)
	if err == nil {
		e.result.Remarks.Add(remark.Quality, "the input is copied as it is, since no lossless coding is smaller")
	}
	return err == nil
}

// recode tries baseline first. Progressive is smaller, and may be what the input had.
func (e *encoding) recode(ctx context.Context, c *jpeg.Coefficients, m *jpeg.Metadata, limit int64, text string) (fits bool) {
	o := &e.coding
	coding := jpeg.Options{
		Optimize: true, Progressive: o.Progressive, Arithmetic: o.Arithmetic, RestartInterval: o.RestartInterval, Workers: o.Workers, Metadata: m,
	}
	recode := func() ([]byte, error) {
		if b := e.picture.budget; !b.takeMore(func() int64 { return e.recodingMemory(e.readCoding(), o, coding.Progressive) }) {
			return nil, b.err()
		}
		return rewrite.Recode(ctx, c, coding)
	}
	data, err := recode()
	if err == nil && int64(len(data)) > limit && !coding.Progressive {
		coding.Progressive = true
		data, err = recode()
	}
	if err != nil || int64(len(data)) > limit {
		return false
	}
	e.result.Data = data
	e.result.Remarks.Add(remark.Quality, "%s", text)
	if coding.Progressive && !o.Progressive {
		e.result.Remarks.Advise(remark.Compatibility, remark.LowerQuality, "the result is progressive, which some devices cannot show")
	}
	return true
}

// mayCopy reports whether the photo's bytes are all that the options ask for.
func (e *encoding) mayCopy() bool {
	keep, o := e.wishes.Keep, &e.coding
	editsMetadata := !keep.Location || !keep.Profile || e.wishes.SRGB || e.wishes.Density != nil || len(e.wishes.Comments) > 0
	choosesCoding := o.Progressive || o.Arithmetic || o.RestartInterval > 0
	dropsSomething := e.end < e.size || metadata.Signed(*e.metadata())
	return !editsMetadata && !choosesCoding && !dropsSomething && e.Header.WebSafe()
}
