package render

import "context"

// This file is the decoder's main loop. Strips of coefficients go in, and rows of pixels come out.

// A chain runs the stages over a picture. A row of pixels can need samples from two strips, since
// chroma is interpolated, and from more when it is resized. So the latest strips' samples wait in a
// ring, and a row is made with the strip that holds the last samples that it needs.
type chain[S sample] struct {
	components []component[S]
	outputs    []output[S]
	rowMaker   rowMaker[S] // the chain itself, unless stages are fused
	workers    []*worker[S]

	ctx         context.Context
	destination destination
	plan        *Plan

	// These count strips.
	firstNeeded, lastNeeded int
	history                 int // that converting looks back over
	slots                   int // in each ring
	undelivered             int // see destination.open

	schedule schedule[S]
}

// run takes one strip after another down the stages: those of the encoder, in reverse.
func (c *chain[S]) run(src Source) error {
	src.Reserve(1)
	for strip := range c.plan.strips {
		if err := src.Read(strip); err != nil {
			return err
		}
		if err := c.transformStrip(c.workers[0], src, strip); err != nil {
			return err
		}
		c.convertStrip(c.workers[0], strip, src.Height())
		if err := c.deliverStrip(strip, src.Height()); err != nil {
			return err
		}
	}
	return nil
}

// transformStrip turns each component's blocks into samples, unless they lie outside the region that is wanted.
func (c *chain[S]) transformStrip(w *worker[S], src Blocks, strip int) error {
	if strip >= c.firstNeeded && strip <= c.lastNeeded {
		for i := range c.components {
			ring := &c.components[i].ring
			c.components[i].inverse.transform(ring.strip(strip), ring.stride, src, strip, &w.blocks)
		}
	}
	return c.ctx.Err()
}

// convertStrip brings each component to the picture's size, and converts the colours, for the rows that a strip completes.
func (c *chain[S]) convertStrip(w *worker[S], strip, height int) {
	for i := range c.components {
		w.rings[i] = c.components[i].ring
		w.rings[i].height = c.plan.samplesFor(i, height)
	}
	for k := range c.outputs {
		first, end := c.rowsOf(k, strip, height)
		if first >= end {
			continue
		}
		o, plane := &c.outputs[k], c.destination.plane(k, strip, first)
		for y := first; y < end; y++ {
			c.rowMaker.makeRow(plane.Row(y-first), o, w, y)
		}
	}
}

func (c *chain[S]) makeRow(dst []byte, o *output[S], w *worker[S], y int) {
	w.samples = [4][]S{}
	for i := o.first; i < o.first+o.n; i++ {
		w.samples[i-o.first] = c.components[i].scaler.row(&w.scratch[i], &w.rings[i], y)
	}
	o.converter.convertRow(dst, &w.samples)
}

// deliverStrip hands those rows over, for a caller who takes the picture in strips.
func (c *chain[S]) deliverStrip(strip, height int) error {
	if first, end := c.rowsOf(0, strip, height); first < end && c.undelivered > 0 {
		return c.destination.deliver(strip, first, end)
	}
	return nil
}

// rowsOf returns the rows of an output that a strip writes. If the picture has ended early, it writes none after the end.
func (c *chain[S]) rowsOf(output, strip, frameHeight int) (first, end int) {
	firstRow := c.outputs[output].firstRow
	return int(firstRow[strip]), min(int(firstRow[strip+1]), c.plan.rowsFor(output, frameHeight))
}
