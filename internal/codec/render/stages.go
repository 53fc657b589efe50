package render

import (
	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/resize"
)

// The kinds of stage, which a [chain] runs without knowing what they compute.

// A sample has 8 bits, or up to 16.
type sample interface{ uint8 | uint16 }

// An inverse turns a component's blocks in one strip into rows of samples.
type inverse[S sample] interface {
	transform(dst []S, stride int, src Blocks, strip int, scratch *blockScratch)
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

// A rowMaker is an output's scalers and its converter together.
type rowMaker[S sample] interface {
	makeRow(dst []byte, o *output[S], w *worker[S], y int)
}

// A destination holds the picture's planes, one for each output.
type destination interface {
	// open readies memory. No strip writes more than stripRows. If the result is not 0,
	// strips are to be delivered, and only so many may wait for that.
	open(stripRows, workers int) (undelivered int)
	// plane returns a plane's rows from the first that a strip writes.
	plane(plane, strip, firstRow int) colorspace.Plane
	// deliver is told, in order, which rows of the picture each strip has written.
	deliver(strip, firstRow, endRow int) error
}
