package forward

import (
	"context"
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/codec/tune"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Prepared is a picture that can be quantized at any number of qualities.
type Prepared interface {
	// Quantize returns the picture at a quality from 1 to 100. The result is
	// valid until the next call, and of no use once the context has ended.
	Quantize(quality float64) *frame.Frame
	// Release ends the use of the picture and its results, so that others can have the memory.
	Release()
}

// An exactPicture keeps the output of the DCT, and rounds it plainly.
type exactPicture struct {
	exact, quantized frame.Frame
	fixedTables      bool
	ctx              context.Context
}

// Prepare takes a picture as far as the quantizer, in the layout of f. With
// fixedTables, f's tables serve for every quality.
func Prepare(ctx context.Context, src *raster.Source, f frame.Frame, fixedTables bool, workers int) Prepared {
	p := &exactPicture{exact: f, quantized: f, fixedTables: fixedTables, ctx: ctx}
	p.exact.Components = slices.Clone(f.Components)
	p.exact.Place(pages.Make[dct.Block](f.BlockCount()))
	p.quantized.Place(pages.Make[dct.Block](f.BlockCount()))
	var t Transformer
	t.beginExact(&p.exact, workers)
	t.Collect(ctx, src)
	t.Release()
	return p
}

func (p *exactPicture) Quantize(quality float64) *frame.Frame {
	f := &p.quantized
	for i := range f.Components {
		c := &f.Components[i]
		switch {
		case p.fixedTables:
		case f.IsChroma(i):
			c.Table = tableAt(quant.Chroma, quality)
		default:
			c.Table = tableAt(quant.Luma, quality)
		}
		q := quant.NewQuantizer(&c.Table)
		for at := 0; at < len(c.Blocks) && p.ctx.Err() == nil; at += c.Cols {
			q.Quantize(c.Blocks[at:][:c.Cols], p.exact.Components[i].Blocks[at:][:c.Cols])
		}
		cols, rows := f.BlocksInside(i)
		mcu.FillOverhang(c.Blocks, c.Cols, c.H, cols, rows)
	}
	return f
}

// Release leaves the blocks to the collector.
func (*exactPicture) Release() {}

// tableAt goes from one quality's table to the next. Steps change one by one,
// low frequencies first, so that the file grows evenly.
func tableAt(tables func(quality int) quant.Table, quality float64) quant.Table {
	whole, fraction := math.Modf(quality)
	table, next := tables(int(whole)), tables(int(whole)+1)
	for place, i := range mcu.Zigzag {
		table[i] -= uint16((int(table[i]-next[i])*int(64*fraction) + 63 - place) / 64)
	}
	return table
}

// A tunedPicture leaves its tables and values to package tune.
type tunedPicture struct {
	picture   *tune.Picture
	quantized frame.Frame
	workers   int // as asked for
}

// PrepareTuned is Prepare for a tuned picture, whose sampling factors may come
// to differ from f's. Several goroutines read src, for as long as the result is in use.
func PrepareTuned(ctx context.Context, src *raster.Source, f frame.Frame, s tune.Settings, workers int) Prepared {
	return &tunedPicture{tune.New(ctx, src, s), f, workers}
}

func (p *tunedPicture) Quantize(quality float64) *frame.Frame {
	p.picture.Workers = parallel.Acquire(p.workers, p.quantized.BlockCount()/frame.JobBlocks)
	defer parallel.Release(p.picture.Workers)
	p.quantized.Components = p.picture.Quantize(p.picture.Scale(quality))
	return &p.quantized
}

func (p *tunedPicture) Release() { p.picture.Release() }
