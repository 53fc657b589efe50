package render

import (
	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A sample has 8 bits, or up to 16.
type sample interface{ uint8 | uint16 }

// An inverse turns a component's blocks in one strip into rows of samples.
type inverse[S sample] interface {
	transform(dst []S, stride int, blocks []dct.Block, scratch *blockScratch)
}

// A scaler makes the rows of an output from those of a component.
type scaler[S sample] interface {
	// needs returns the first and the last row of the component that go into row y.
	needs(y int) (first, last int)
	// row returns row y, in place or in buffer.
	row(buffer []S, src *rows[S], y int) []S
}

// A painter turns a row of each of some components into a row of an output.
type painter[S sample] interface {
	paint(dst []byte, samples *[4][]S)
}

// A chain runs the stages over a picture. Strips are transformed in any order into
// rings of rows. An output's row is painted with the strip that holds the last row that it needs.
type chain[S sample] struct {
	components []component[S]
	outputs    []output[S]
	workers    []*worker[S]

	source           Source
	plan             *Plan
	history, slots   int // strips: that painting looks back over, and that the rings hold
	transform, paint parallel.Stage
	stages           []*parallel.Stage
}

type component[S sample] struct {
	inverse inverse[S]
	scaler  scaler[S]
	buffer  int // the samples that the scaler needs
	ring    rows[S]
}

// An output is a plane of the picture, painted from n components.
type output[S sample] struct {
	plane    colorspace.Plane
	first, n int
	painter  painter[S]
	firstRow []int32 // that each strip paints; one more entry ends the last strip's
}

// A worker is one goroutine's scratch memory.
type worker[S sample] struct {
	blocks  blockScratch
	buffers [4][]S
	rings   [4]rows[S]
	samples [4][]S
}

func (c *chain[S]) addComponent(inverse inverse[S], scaler scaler[S], buffer int) {
	c.components = append(c.components, component[S]{inverse: inverse, scaler: scaler, buffer: buffer})
}

func (c *chain[S]) addOutput(plane colorspace.Plane, first, n int, painter painter[S]) {
	var firstRow []int32
	if spare := c.outputs[len(c.outputs):cap(c.outputs)]; len(spare) > 0 {
		firstRow = spare[0].firstRow[:0]
	}
	c.outputs = append(c.outputs, output[S]{plane, first, n, painter, firstRow})
}

// reset empties the chain, and gives its large memory back.
func (c *chain[S]) reset() {
	for i := range c.components {
		pages.Put(c.components[i].ring.samples)
	}
	for i := range c.outputs {
		c.outputs[i].plane = colorspace.Plane{}
	}
	for _, w := range c.workers {
		for _, buffer := range w.buffers {
			pages.Put(buffer)
		}
		w.buffers, w.rings, w.samples = [4][]S{}, [4]rows[S]{}, [4][]S{}
	}
	clear(c.components)
	clear(c.stages)
	c.components, c.outputs, c.stages, c.source = c.components[:0], c.outputs[:0], c.stages[:0], nil
}

func (c *chain[S]) run(src Source, p *Plan, workers int) error {
	if c.transform.Do == nil {
		c.transform = parallel.Stage{Ready: c.canTransform, Do: c.transformStrip}
		c.paint = parallel.Stage{Ready: c.canPaint, Do: c.paintStrip}
	}
	c.source, c.plan, c.history = src, p, 0
	for i := range c.outputs {
		c.divideRows(&c.outputs[i])
	}
	c.allocate(workers)
	c.stages = append(src.Stages(c.stages, &c.transform, workers), &c.transform, &c.paint)
	return parallel.Run(workers, c.stages...)
}

// divideRows gives each row of an output to a strip.
func (c *chain[S]) divideRows(o *output[S]) {
	for y := range o.plane.Height {
		oldest, newest := c.plan.strips, 0
		for i := o.first; i < o.first+o.n; i++ {
			g := &c.plan.components[i]
			first, last := c.components[i].scaler.needs(y)
			oldest, newest = min(oldest, max(first, 0)/g.mcu.Y), max(newest, min(last, g.height-1)/g.mcu.Y)
		}
		for len(o.firstRow) <= newest {
			o.firstRow = append(o.firstRow, int32(y))
		}
		c.history = max(c.history, len(o.firstRow)-1-oldest)
	}
	for len(o.firstRow) <= c.plan.strips {
		o.firstRow = append(o.firstRow, int32(o.plane.Height))
	}
}

func (c *chain[S]) allocate(workers int) {
	c.slots = min(c.history+parallel.Slots(workers), c.plan.strips)
	for len(c.workers) < workers {
		c.workers = append(c.workers, new(worker[S]))
	}
	for i := range c.components {
		g := &c.plan.components[i]
		c.components[i].ring = newRing[S](g, c.slots)
		for _, w := range c.workers[:workers] {
			w.buffers[i] = pages.Get[S](c.components[i].buffer)
		}
	}
}

func (c *chain[S]) canTransform(strip int) bool {
	slotIsFree := strip < c.slots || strip-c.slots+c.history < c.paint.Done()
	return strip < c.plan.strips && slotIsFree && c.source.Has(strip)
}

func (c *chain[S]) transformStrip(worker, strip int) error {
	blocks := c.source.Strip(worker, strip)
	for i := range c.components {
		ring := &c.components[i].ring
		c.components[i].inverse.transform(ring.strip(strip), ring.stride, blocks[i], &c.workers[worker].blocks)
	}
	return nil
}

func (c *chain[S]) canPaint(strip int) bool { return strip < c.transform.Done() }

func (c *chain[S]) paintStrip(worker, strip int) error {
	w, height := c.workers[worker], c.source.Height()
	for i := range c.components {
		w.rings[i] = c.components[i].ring
		w.rings[i].height = c.plan.samplesFor(i, height)
	}
	for k := range c.outputs {
		o := &c.outputs[k]
		// If the picture has ended early, the rows after its end will be cut off.
		end := min(int(o.firstRow[strip+1]), c.plan.rowsOfPlane(k, height))
		w.samples = [4][]S{}
		for y := int(o.firstRow[strip]); y < end; y++ {
			for i := o.first; i < o.first+o.n; i++ {
				w.samples[i-o.first] = c.components[i].scaler.row(w.buffers[i], &w.rings[i], y)
			}
			o.painter.paint(o.plane.Row(y), &w.samples)
		}
	}
	return nil
}
