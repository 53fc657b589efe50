package render

import (
	"image"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// This file is the seam for a stage between the coefficients and the samples. A [schedule] runs it.

// A Filter changes blocks on their way from a source to the chain.
type Filter interface {
	// Suits reports whether it can change a frame at all.
	Suits(f *frame.Frame) bool
	// Over returns a source that takes the place of src. Only blocks in a rectangle of MCUs are asked of it.
	Over(src Accelerator, f *frame.Frame, mcus image.Rectangle) Filtered
}

// Filtered is such a source.
type Filtered interface {
	Accelerator
	Transformer
	Close()
}

// filterFor returns the options' filter, or nil where it would not show.
func (p *Plan) filterFor(f *frame.Frame, o *Options) Filter {
	if o.Filter == nil || !p.showsDetail() || !o.Filter.Suits(f) {
		return nil
	}
	return o.Filter
}

// neededMCUs returns those whose blocks the chain transforms.
func (c *chain[S]) neededMCUs(f *frame.Frame) image.Rectangle {
	cols, _ := f.MCUs()
	first, end := c.plan.columns(cols)
	return image.Rect(first, c.firstNeeded, end, c.lastNeeded+1)
}
