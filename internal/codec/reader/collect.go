package reader

import (
	"cmp"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/jfif"
)

// This file reads all scans of a picture into its Frame. Progressive files need that, since each
// scan has only some bits of some coefficients (T.81 G.1.1), and so does whoever wants the coefficients.

// A Lifetime says how long collected blocks or samples stay valid.
type Lifetime bool

// The lifetimes. Pooled memory costs less.
const (
	UntilClose Lifetime = false
	Kept       Lifetime = true // they are the caller's
)

// Collect reads all scans into the Frame, and returns the verdict on the file.
func (r *Reader) Collect(lifetime Lifetime) error {
	if err := r.options.checkBuffered(&r.Frame); err != nil {
		return err
	}
	if r.Frame.Lossless {
		return r.collectLossless(lifetime)
	}
	if lifetime == Kept {
		r.Frame.Place(newBlocks(r.Frame.BlockCount()))
	} else {
		r.blocks = pages.Get[dct.Block](r.Frame.BlockCount())
		r.Frame.Place(r.blocks)
	}
	if err := r.collectFirstScan(); err != nil {
		return err
	}
	r.Frame.LayOut() // the height may have shrunk
	for i := range r.Frame.Components {
		c := &r.Frame.Components[i]
		c.Blocks = c.Blocks[: c.Cols*c.Rows : c.Cols*c.Rows]
	}
	return r.Finish()
}

// newBlocks asks for huge pages where their slack is small beside the blocks.
func newBlocks(n int) []dct.Block {
	if n < 1<<16 {
		return make([]dct.Block, n)
	}
	return pages.Make[dct.Block](n)
}

func (r *Reader) collectFirstScan() error {
	ctx := r.input.Context
	if accelerate := r.options.Accelerator; accelerate != nil {
		if done, err := accelerate(ctx, r, r.options.Workers); done {
			return err
		}
	}
	for part := range slices.Chunk(r.blocks, 1<<15) {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(part)
	}
	r.scan.outputToFrame(&r.Frame)
	err := r.Stopped()
	for err == nil && r.scan.RowsLeft() > 0 {
		r.scan.decodeObservedRow(r.options.Observer)
		err = r.EndRow()
	}
	return err
}

func (r *Reader) readLaterScan(s jfif.Segment) error {
	if err := r.readScanHeader(s); err != nil {
		return err
	}
	if err := r.beginScan(); err != nil {
		return err
	}
	if r.Frame.Lossless {
		return cmp.Or(r.readLosslessScan(false), r.endScan())
	}
	r.scan.outputToFrame(&r.Frame)
	for r.scan.RowsLeft() > 0 {
		if err := r.Stopped(); err != nil {
			return err
		}
		r.scan.decodeObservedRow(r.options.Observer)
	}
	return r.endScan()
}
