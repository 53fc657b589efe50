package jpeg

import (
	"cmp"
	"context"
	"image"
	"io"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/bisect"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/forward"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/machine/spool"
	"github.com/jpegkit/jpegkit/quant"
)

// A Prepared is a picture that is transformed once, and can then be written at
// many qualities. It is for searches, such as that for [Options.MaxBytes]. It
// takes about 4 bytes a sample, and is not safe for concurrent use.
type Prepared struct {
	options Options
	picture forward.Prepared
	ctx     context.Context // of the whole search
}

// Prepare readies a picture, which must not change while the result is in use.
// Of the options, Quality and MaxBytes are left to [Prepared.EncodeWithinBudget]. The file
// must be 8-bit DCT in gray or YCbCr, with its tables.
func Prepare(m image.Image, o *Options) (*Prepared, error) {
	return PrepareContext(context.Background(), m, o)
}

// PrepareContext is [Prepare] for a search that may be given up. Soon after ctx has ended,
// the work stops, and the result's methods return its error.
func PrepareContext(ctx context.Context, m image.Image, o *Options) (*Prepared, error) {
	ctx = orBackground(ctx)
	p := &Prepared{options: orDefault(o), ctx: ctx}
	o = &p.options
	if err := o.validate(); err != nil {
		return nil, err
	}
	if o.needsPlanes() || o.OmitTables {
		return nil, fault.Options("a search over qualities conflicts with omitted tables, %s", planarKinds)
	}
	src, err := o.source(m)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	f := o.layOut(src.Width, src.Height, o.colorSpace(src.Gray != nil), nil)
	metadata := orDefault(o.Metadata)
	if err := metadata.check(ColorSpace(f.ColorSpace)); err != nil {
		return nil, err
	}
	if o.Tune == TuneNone {
		p.picture = forward.Prepare(ctx, &src, f, o.LumaTable != nil || o.keepsSource(), o.Workers)
		return p, nil
	}
	if src.Foreign { // workers may not use it
		src, _ = raster.New(src.CopyContext(ctx), o.background())
	}
	p.picture = forward.PrepareTuned(ctx, &src, f, o.tuneSettings(&f), o.Workers)
	return p, nil
}

func (o *Options) tuneSettings(f *frame.Frame) tune.Settings {
	s := tune.Settings{Model: &tune.Perceptual, Gray: f.ColorSpace == frame.Gray, Progressive: o.Progressive}
	if o.Tune == TunePSNR {
		s.Model = &tune.PSNR
	}
	if o.subsampling() != SubsampleAuto {
		s.H, s.V = f.Components[0].H, f.Components[0].V
	}
	if o.LumaTable != nil {
		s.Tables = new([2]quant.Table)
		s.Tables[0], s.Tables[1] = o.quantTables()
	}
	return s
}

// Encode writes the picture at a quality from 1 to 100, which may have a
// fraction. A whole one gives the file that [Encode] writes. With custom tables
// the quality has no effect.
func (p *Prepared) Encode(w io.Writer, quality float64) error {
	inRange := quality >= 1 && quality <= 100 // false for NaN
	if p.picture == nil || !inRange {
		return fault.Options("quality %v is outside 1 to 100, or the picture was not made by Prepare", quality)
	}
	options, err := checkOptions(w, &p.options)
	if err != nil {
		return err
	}
	quantized := p.picture.Quantize(quality)
	if err := p.ctx.Err(); err != nil {
		return err
	}
	e := newEncoder(w, &options)
	err = e.writeFrame(p.ctx, quantized, tunedSearchBlocks)
	e.release()
	return err
}

// spareBudget is the part of MaxBytes that the search is content to leave unused.
const spareBudget = 0.01

// encodePrepared is Encode for the options that need the whole picture first.
func encodePrepared(ctx context.Context, w io.Writer, m image.Image, o *Options) error {
	p, err := PrepareContext(ctx, m, o)
	if err != nil {
		return err
	}
	_, err = p.EncodeWithinBudget(w)
	p.picture.Release()
	return err
}

// EncodeWithinBudget writes the file that [Encode] does, and returns its quality:
// that of the options, or the highest that MaxBytes and Source allow.
func (p *Prepared) EncodeWithinBudget(w io.Writer) (quality float64, err error) {
	o := &p.options
	highest := 100
	if o.Source != nil {
		highest = o.Source.Quality()
	}
	searchesAll := o.Quality == 0 && (o.MaxBytes > 0 || o.Source != nil)
	if !searchesAll {
		highest = min(highest, o.quality())
	}
	if o.MaxBytes == 0 || w == nil { // Encode reports the latter
		return float64(highest), p.Encode(w, float64(highest))
	}
	var best spool.File
	trial := trialFile{budget: o.MaxBytes}
	defer best.Release()
	defer trial.kept.Release()
	smallest := math.MaxInt
	quality, found, err := bisect.Quality(1, float64(highest), spareBudget, func(quality float64) (room float64, err error) {
		trial.size = 0
		trial.kept.Reset()
		if err := p.Encode(&trial, quality); err != nil {
			return 0, err
		}
		smallest = min(smallest, trial.size)
		if trial.size <= o.MaxBytes {
			best, trial.kept = trial.kept, best
		}
		return float64(o.MaxBytes-trial.size) / float64(max(o.MaxBytes, trial.size)), nil
	})
	switch {
	case err != nil:
		return 0, err
	case !found:
		return 0, fault.Limit("nothing fits into %d bytes (MaxBytes); at quality 1 the file has %d", o.MaxBytes, smallest)
	}
	_, err = best.WriteTo(w)
	return quality, err
}

// A trialFile only counts the bytes that are over its budget, since such a file is never used.
type trialFile struct {
	kept         spool.File
	size, budget int
}

func (t *trialFile) Write(p []byte) (int, error) {
	t.size += len(p)
	if t.size > t.budget {
		return len(p), nil
	}
	return t.kept.Write(p)
}
