package jpeg

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// EncodeCoefficients writes coefficients as they are, with no further loss. c is
// not changed. The options choose the entropy coding, restart interval, workers
// and metadata; those that concern pixels or quantization must be zero. With
// Progressive, either Tune searches for the scans that make the smallest file.
//
// Files from other encoders can have layouts that image/jpeg does not read, and
// they keep them here.
func EncodeCoefficients(w io.Writer, c *Coefficients, o *Options) error {
	return EncodeCoefficientsContext(context.Background(), w, c, o)
}

// EncodeCoefficientsContext is [EncodeCoefficients], but stops as [EncodeContext] does.
func EncodeCoefficientsContext(ctx context.Context, w io.Writer, c *Coefficients, o *Options) error {
	ctx = orBackground(ctx)
	options, err := checkOptions(w, o)
	if err != nil {
		return err
	}
	if options.concernPixels() {
		return fault.Options("coefficients have their quality, subsampling and colours already")
	}
	if err := c.validate(ctx); err != nil {
		return err
	}
	bits := cmp.Or(c.Precision, 8)
	if cmp.Or(options.Precision, bits) != bits || cmp.Or(options.ColorSpace, c.ColorSpace) != c.ColorSpace {
		return fault.Options("coefficients have their precision and colour space already")
	}
	if options.OmitTables && bits == 12 && !options.Arithmetic {
		return fault.Options("the Huffman tables of a 12-bit file are made for it, and cannot be omitted")
	}
	e := newEncoder(w, &options)
	e.frame = c.asFrame(e.frame.Components[:0])
	err = e.writeFrame(ctx, &e.frame, losslessSearchBlocks)
	e.release()
	return err
}

// Validate returns an error that matches [ErrImage] unless the sizes in c agree
// with one another, and its values are in the range of its Precision.
func (c *Coefficients) Validate() error { return c.validate(context.Background()) }

func (c *Coefficients) validate(ctx context.Context) error {
	if c == nil {
		return fault.Image("it is nil")
	}
	if err := checkSize(c.Width, c.Height); err != nil {
		return err
	}
	if c.Precision != 0 && c.Precision != 8 && c.Precision != 12 {
		return fault.Image("a precision of %d bits is not 8 or 12", c.Precision)
	}
	if !c.ColorSpace.valid() || len(c.Components) != colorSpaces[c.ColorSpace].components {
		return fault.Image("%d components do not make %v", len(c.Components), c.ColorSpace)
	}
	if slices.ContainsFunc(c.Components, func(p Component) bool {
		inRange := min(p.H, p.V) >= 1 && max(p.H, p.V) <= 4 // T.81 Table B.2
		subsampledGray := c.ColorSpace == Gray && p.H*p.V > 1
		return !inRange || subsampledGray
	}) {
		return fault.Image("a sampling factor is out of range")
	}
	f := c.asFrame(make([]frame.Component, 0, 4))
	cols, rows := f.MCUs()
	limit := int16(4) << f.Bits()
	for i := range c.Components {
		p := &c.Components[i]
		fillsMCUs := p.Cols == cols*p.H && p.Rows == rows*p.V // T.81 A.2.4
		if !fillsMCUs || len(p.Blocks) != p.Cols*p.Rows {
			return fault.Image("component %d needs %dx%d blocks", i, cols*p.H, rows*p.V)
		}
		for n := range p.Blocks {
			if n%frame.JobBlocks == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			// At 8 bits, bit 11 or above is set unless DC is in -1024..1023, and AC in -1023..1023:
			// what the categories of T.81 Tables F.1 and F.2 can code. 12 bits have four more (F.1.5).
			b := &p.Blocks[n]
			outside := uint16(b[0] + limit)
			for _, v := range b[1:] {
				outside |= uint16(v+limit) | uint16(v+limit-1)
			}
			if outside >= 2*uint16(limit) {
				return fault.Image("block %d of component %d has a coefficient beyond the range of %d-bit samples", n, i, f.Bits())
			}
		}
	}
	return nil
}
