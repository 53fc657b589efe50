package render

import (
	"context"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/resize"
)

// A sample has 8 bits, or up to 16.
type sample interface{ uint8 | uint16 }

// An inverse turns a component's blocks in one strip into rows of samples.
type inverse[S sample] interface {
	transform(dst []S, stride int, src Source, strip int, scratch *blockScratch)
}

// A scaler makes the rows of an output from those of a component.
type scaler[S sample] interface {
	// needs returns the first and the last row of the component that go into row y.
	needs(y int) (first, last int)
	// row returns row y, in place or in the scratch buffer.
	row(s *rowScratch[S], src *rows[S], y int) []S
}

// rowScratch is the memory of one scaler on one worker.
type rowScratch[S sample] struct {
	buffer []S
	rows   [][]S
	sums   []int64
	resize resize.Scratch
}

// A converter turns a row of each of some components into a row of an output.
type converter[S sample] interface {
	convertRow(dst []byte, samples *[4][]S)
}

// A destination holds the picture's planes, one for each output.
type destination interface {
	// open readies memory. No strip writes more than stripRows. If the result is not 0, only so
	// many strips may be written ahead of their delivery.
	open(stripRows, workers int) (ahead int)
	// plane returns a plane's rows from the first that a strip writes.
	plane(plane, strip, firstRow int) colorspace.Plane
	// deliver is told, in order, which rows of the picture each strip has written.
	deliver(strip, firstRow, endRow int) error
}

// A chain runs the stages over a picture. Strips are transformed in any order into
// rings of rows. An output's row is written with the strip that holds the last row that it needs.
type chain[S sample] struct {
	components []component[S]
	outputs    []output[S]
	workers    []*worker[S]

	ctx         context.Context
	source      Source
	destination destination
	plan        *Plan

	// These count strips.
	firstNeeded, lastNeeded int
	history                 int // that converting looks back over
	slots                   int // in each ring
	ahead                   int // see destination.open

	transform, convert, deliver parallel.Stage
	stages                      []*parallel.Stage
}

type component[S sample] struct {
	inverse inverse[S]
	scaler  scaler[S]
	buffer  int // the samples that the scaler needs
	ring    rows[S]
}

// An output is a plane of the picture, written from n components.
type output[S sample] struct {
	first, n  int
	converter converter[S]
	firstRow  []int32 // that each strip writes; one more entry ends the last strip's
}

// A worker is one goroutine's scratch memory.
type worker[S sample] struct {
	blocks  blockScratch
	scratch [4]rowScratch[S]
	rings   [4]rows[S]
	samples [4][]S
}

func (c *chain[S]) addComponent(inverse inverse[S], scaler scaler[S], buffer int) {
	c.components = append(c.components, component[S]{inverse: inverse, scaler: scaler, buffer: buffer})
}

func (c *chain[S]) addOutput(first, n int, converter converter[S]) {
	var firstRow []int32
	if spare := c.outputs[len(c.outputs):cap(c.outputs)]; len(spare) > 0 {
		firstRow = spare[0].firstRow[:0]
	}
	c.outputs = append(c.outputs, output[S]{first, n, converter, firstRow})
}

// reset empties the chain, and gives its large memory back.
func (c *chain[S]) reset() {
	for i := range c.components {
		pages.Put(c.components[i].ring.samples)
	}
	for _, w := range c.workers {
		for i := range c.components {
			s := &w.scratch[i]
			pages.Put(s.buffer)
			s.buffer, s.rows, s.sums = nil, nil, nil
		}
		w.rings, w.samples = [4]rows[S]{}, [4][]S{}
	}
	clear(c.components)
	clear(c.stages)
	c.components, c.outputs, c.stages = c.components[:0], c.outputs[:0], c.stages[:0]
	c.ctx, c.source = nil, nil
}

func (c *chain[S]) run(ctx context.Context, src Source, p *Plan, dst destination, workers int) error {
	if c.transform.Do == nil {
		c.transform = parallel.Stage{Ready: c.canTransform, Do: c.transformStrip}
		c.convert = parallel.Stage{Ready: c.canConvert, Do: c.convertStrip}
		c.deliver = parallel.Stage{Ready: c.canDeliver, Do: c.deliverStrip, OnCaller: true}
	}
	c.ctx, c.source, c.destination, c.plan = ctx, src, dst, p
	c.history, c.firstNeeded, c.lastNeeded = 0, p.strips, 0
	stripRows := 0
	for i := range c.outputs {
		stripRows = max(stripRows, c.divideRows(i))
	}
	c.allocate(workers)
	c.ahead = dst.open(stripRows, workers)
	c.stages = append(src.Stages(c.stages, &c.transform, workers), &c.transform, &c.convert)
	if c.ahead > 0 {
		c.stages = append(c.stages, &c.deliver)
	}
	return parallel.Run(workers, c.stages...)
}

// divideRows gives each row of an output to a strip, and returns the most that one gets.
func (c *chain[S]) divideRows(output int) (most int) {
	o := &c.outputs[output]
	from, to := o.first, o.first+o.n
	if c.plan.resized {
		from, to = 0, len(c.components) // so that all planes advance together
	}
	height := frame.CeilDiv(c.plan.height, c.plan.planeFactor(output).Y)
	for y := range height {
		oldest, newest := c.plan.strips, 0
		for i := from; i < to; i++ {
			g := &c.plan.components[i]
			first, last := c.components[i].scaler.needs(y)
			oldest, newest = min(oldest, max(first, 0)/g.mcu.Y), max(newest, min(last, g.height-1)/g.mcu.Y)
		}
		for len(o.firstRow) <= newest {
			o.firstRow = append(o.firstRow, int32(y))
		}
		strip := len(o.firstRow) - 1
		c.history, most = max(c.history, strip-oldest), max(most, y+1-int(o.firstRow[strip]))
		c.firstNeeded, c.lastNeeded = min(c.firstNeeded, oldest), max(c.lastNeeded, newest)
	}
	for len(o.firstRow) <= c.plan.strips {
		o.firstRow = append(o.firstRow, int32(height))
	}
	return most
}

func (c *chain[S]) allocate(workers int) {
	c.slots = min(c.history+parallel.Slots(workers), c.plan.strips)
	for len(c.workers) < workers {
		c.workers = append(c.workers, new(worker[S]))
	}
	for i := range c.components {
		c.components[i].ring = newRing[S](&c.plan.components[i], c.slots)
		for _, w := range c.workers[:workers] {
			w.scratch[i].buffer = pages.Get[S](c.components[i].buffer)
		}
	}
}

func (c *chain[S]) canTransform(strip int) bool {
	slotIsFree := strip < c.slots || strip-c.slots+c.history < c.convert.Done()
	return strip < c.plan.strips && slotIsFree && c.source.Has(strip)
}

func (c *chain[S]) transformStrip(worker, strip int) error {
	if strip >= c.firstNeeded && strip <= c.lastNeeded {
		for i := range c.components {
			ring := &c.components[i].ring
			c.components[i].inverse.transform(ring.strip(strip), ring.stride, c.source, strip, &c.workers[worker].blocks)
		}
	}
	return c.ctx.Err()
}

func (c *chain[S]) canConvert(strip int) bool {
	return strip < c.transform.Done() && (c.ahead == 0 || strip < c.deliver.Done()+c.ahead)
}

// rowsOf returns the rows of an output that a strip writes. If the picture has ended early, it writes none after the end.
func (c *chain[S]) rowsOf(output, strip, frameHeight int) (first, end int) {
	firstRow := c.outputs[output].firstRow
	return int(firstRow[strip]), min(int(firstRow[strip+1]), c.plan.rowsFor(output, frameHeight))
}

func (c *chain[S]) convertStrip(worker, strip int) error {
	w, height := c.workers[worker], c.source.Height()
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
		w.samples = [4][]S{}
		for y := first; y < end; y++ {
			for i := o.first; i < o.first+o.n; i++ {
				w.samples[i-o.first] = c.components[i].scaler.row(&w.scratch[i], &w.rings[i], y)
			}
			o.converter.convertRow(plane.Row(y-first), &w.samples)
		}
	}
	return nil
}

func (c *chain[S]) canDeliver(strip int) bool { return strip < c.convert.Done() }

func (c *chain[S]) deliverStrip(_, strip int) error {
	if first, end := c.rowsOf(0, strip, c.source.Height()); first < end {
		return c.destination.deliver(strip, first, end)
	}
	return nil
}
