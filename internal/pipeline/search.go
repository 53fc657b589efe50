package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/jpegkit/jpegkit/internal/formats"
	"github.com/jpegkit/jpegkit/internal/pipeline/remark"
	"github.com/jpegkit/jpegkit/internal/pipeline/rewrite"
	"github.com/jpegkit/jpegkit/jpeg"
	"github.com/jpegkit/jpegkit/target"
)

// veryLowQuality is where blocks begin to show so much that fewer pixels look better.
const veryLowQuality = 30

// meetBudget gives the best file within MaxBytes. A JPEG that meets that already comes back no larger.
func (e *encoding) meetBudget(ctx context.Context) error {
	// Carrying borrows the encoder's share of the memory, which is not needed if it succeeds.
	b, o := e.picture.budget, e.outputFor(e.wishes, &e.layout)
	b.takeMore(func() int64 { return -e.encoderMemory(&o) })
	if e.carryOver(ctx) {
		return nil
	}
	if !b.takeMore(func() int64 { return e.encoderMemory(&o) }) {
		return b.err()
	}
	if e.coding.Source != nil && e.stream == nil && e.size < int64(e.coding.MaxBytes) {
		noLarger := e.coding
		noLarger.MaxBytes = int(e.size)
		if err := e.fitInto(ctx, &noLarger); !errors.Is(err, jpeg.ErrLimit) { // added metadata can be more than the whole input
			return err
		}
		if !b.take(e.encoderMemory(&o) + e.fileMemory(&o, e.size)) {
			return b.err()
		}
	}
	return e.fitInto(ctx, &e.coding)
}

// bytesThatMatter returns how much of a stream must be held for the result to be that of a file.
func (p *Photo) bytesThatMatter(o *Options) int64 {
	const longestPhoto = 256 << 20
	if o.Keep.GainMap && rewrite.MayHaveGainMap(p.metadata()) {
		return longestPhoto // it comes after the picture
	}
	if !o.searches() {
		return 0
	}
	if l, err := o.View.layOut(p.Size()); err == nil && l.size != l.whole {
		return int64(o.Encoding.MaxBytes) // only to see whether the file is shorter
	}
	return longestPhoto
}

func (e *encoding) fitInto(ctx context.Context, o *jpeg.Options) error {
	prepared, err := jpeg.PrepareContext(ctx, e.picture.Image, o)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	quality, err := prepared.EncodeWithinBudget(&file)
	if err != nil {
		return err
	}
	e.result.Data, e.result.Quality = file.Bytes(), quality
	e.result.Remarks.Add(remark.Quality, "%s", e.qualityUsed())
	ceiling := cmp.Or(o.Quality, 100)
	if o.Source != nil {
		ceiling = min(ceiling, o.Source.Quality())
	}
	if quality < float64(min(veryLowQuality, ceiling*3/4)) { // a poor input is not the budget's doing
		e.noteLowQuality()
	}
	return nil
}

// reachScore gives the smallest file that has the score.
func (e *encoding) reachScore(ctx context.Context) error {
	const leastScoredSide = 8
	o, score, remarks := &e.coding, e.wishes.Score, &e.result.Remarks
	var file bytes.Buffer
	if min(e.result.Size.X, e.result.Size.Y) < leastScoredSide {
		remarks.Add(remark.Quality, "a picture under %d pixels a side has no score, so it gets the best quality", leastScoredSide)
		o.MaxBytes = math.MaxInt
		return e.fitInto(ctx, o)
	}
	r, err := target.EncodeContext(ctx, &file, e.picture.Image, score, o)
	if errors.Is(err, target.ErrUnreachable) {
		return formats.Worded(errors.Join(jpeg.ErrLimit, err), "%v", err)
	}
	if err != nil {
		return err
	}
	missed := r.Score < score
	if (missed || int64(r.Bytes) >= e.end) && e.carryOver(ctx) {
		return nil
	}
	e.result.Data, e.result.Quality = file.Bytes(), r.Quality
	remarks.Add(remark.Quality, "%s, for a score of %.1f", e.qualityUsed(), r.Score)
	switch {
	case missed:
		remarks.Advise(remark.Quality, remark.FixedQuality, "a score of %v would take more quality than the input has", score)
	case r.Quality < veryLowQuality && (o.Source == nil || o.Source.Quality() > 2*veryLowQuality):
		e.noteLowQuality()
	}
	return ctx.Err()
}

func (e *encoding) noteLowQuality() {
	e.result.Remarks.Advise(remark.Quality, remark.FewerPixels, "that quality is very low")
}

func (e *encoding) qualityUsed() string {
	text := fmt.Sprintf("quality %v was used", math.Floor(e.result.Quality))
	if source := e.coding.Source; source != nil && e.result.Quality >= float64(source.Quality()) {
		text += ", which is the input's"
	}
	return text
}
