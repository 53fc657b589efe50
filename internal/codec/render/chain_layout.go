package render

import (
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// Before a chain runs, it works out which rows each strip completes, and how many strips it must hold.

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
	c.schedule.reset()
	c.components, c.outputs = c.components[:0], c.outputs[:0]
	c.ctx = nil
}

// divideRows gives each row of an output to a strip, and returns the most that one gets.
func (c *chain[S]) divideRows(output int) (most int) {
	o := &c.outputs[output]
	from, to := o.first, o.first+o.n
	if c.plan.resized {
		from, to = 0, len(c.components) // so that all planes advance together
	}
	height := frame.CeilDiv(c.plan.height, c.plan.planeFactor(output).Y)
	strips := func(y int) (oldest, newest int) { // neither falls as y rises
		oldest = c.plan.strips
		for i := from; i < to; i++ {
			g := &c.plan.components[i]
			first, last := c.components[i].scaler.needs(y)
			oldest, newest = min(oldest, max(first, 0)/g.mcu.Y), max(newest, min(last, g.height-1)/g.mcu.Y)
		}
		return oldest, newest
	}
	for y, rows := 0, 1; y < height; y += rows {
		oldest, newest := strips(y)
		belongs := func(y int) bool { _, strip := strips(y); return strip == newest }
		rows = min(rows, height-y) // a strip mostly has as many as the one before
		for !belongs(y + rows - 1) {
			rows--
		}
		for y+rows < height && belongs(y+rows) {
			rows++
		}
		for len(o.firstRow) <= newest {
			o.firstRow = append(o.firstRow, int32(y))
		}
		c.history, most = max(c.history, newest-oldest), max(most, rows)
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

// begin readies the chain for a picture, and for so many workers.
func (c *chain[S]) begin(ctx context.Context, p *Plan, dst destination, workers int) {
	c.ctx, c.destination, c.plan, c.rowMaker = ctx, dst, p, c
	c.history, c.firstNeeded, c.lastNeeded = 0, p.strips, 0
	stripRows := 0
	for i := range c.outputs {
		stripRows = max(stripRows, c.divideRows(i))
	}
	c.allocate(workers)
	c.undelivered = dst.open(stripRows, workers)
}
