package jpeg

import (
	"io"
	"slices"
)

// EncodeCoefficients writes coefficients as they are, with no further loss. c is
// not changed. The options choose the entropy coding, restart interval, workers
// and metadata; those that concern pixels or quantization must be zero. With
// Progressive, either Tune searches for the scans that make the smallest file.
//
// Files from other encoders can have layouts that image/jpeg does not read, and
// they keep them here.
func EncodeCoefficients(w io.Writer, c *Coefficients, o *Options) error {
	e, err := newEncoder(w, o)
	if err != nil {
		return err
	}
	err = e.encodeCoefficients(c)
	e.release()
	return err
}

func (e *encoder) encodeCoefficients(c *Coefficients) error {
	if o := &e.options; o.Quality != 0 || o.Subsampling != SubsampleAuto || o.Gray || o.LumaTable != nil || o.Background != nil || o.MaxBytes != 0 {
		return optionError("coefficients have their quality, subsampling and colours already")
	}
	if err := c.Validate(); err != nil {
		return err
	}
	return e.writeCoefficients(c, losslessPlanSample)
}

func (e *encoder) writeCoefficients(c *Coefficients, sample int) error {
	if err := e.prepareMetadata(c.ColorSpace); err != nil {
		return err
	}
	e.workspace = workspaceFor(c)
	if err := e.writeCollected(c, sample); err != nil {
		return err
	}
	return e.writeEnd()
}

// Validate returns an error that matches [ErrImage] unless the sizes in c agree
// with one another, and its values are in the range of 8-bit JPEG.
func (c *Coefficients) Validate() error {
	if c == nil {
		return imageError("it is nil")
	}
	if err := checkSize(c.Width, c.Height); err != nil {
		return err
	}
	if !c.ColorSpace.valid() || len(c.Components) != colorSpaces[c.ColorSpace].components {
		return imageError("%d components do not make %v", len(c.Components), c.ColorSpace)
	}
	if slices.ContainsFunc(c.Components, func(p Component) bool {
		return min(p.H, p.V) < 1 || max(p.H, p.V) > 4 || c.ColorSpace == Gray && p.H*p.V > 1
	}) {
		return imageError("a sampling factor is out of range")
	}
	cols, rows := c.grid()
	for i := range c.Components {
		p := &c.Components[i]
		if p.Cols != cols*p.H || p.Rows != rows*p.V || len(p.Blocks) != p.Cols*p.Rows {
			return imageError("component %d needs %dx%d blocks", i, cols*p.H, rows*p.V)
		}
		for n := range p.Blocks {
			// Bit 11 or above is set unless DC is in -1024..1023, and AC in -1023..1023.
			b := &p.Blocks[n]
			outside := uint16(b[0] + 1024)
			for _, v := range b[1:] {
				outside |= uint16(v+1024) | uint16(v+1023)
			}
			if outside >= 2048 {
				return imageError("block %d of component %d has a coefficient beyond the range of 8-bit samples", n, i)
			}
		}
	}
	return nil
}
