package render

import (
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// rows holds a component's latest rows of samples in a ring of whole strips.
type rows[S sample] struct {
	samples       []S
	stride        int
	width, height int // of the component
	stripRows     int
	held          int // rows
}

func newRing[S sample](g *geometry, strips int) rows[S] {
	r := rows[S]{width: g.width, height: g.height, stripRows: g.mcu.Y, held: strips * g.mcu.Y}
	// Whole blocks, whole cache lines, and never a multiple of 1024, which would put all rows in one cache set.
	r.stride = frame.CeilDiv(g.width+7, 64) * 64
	if r.stride%1024 == 0 {
		r.stride += 64
	}
	r.samples = pages.Get[S](r.held * r.stride)
	return r
}

// strip returns the memory for a strip's rows.
func (r *rows[S]) strip(n int) []S {
	return r.samples[n*r.stripRows%r.held*r.stride:][:r.stripRows*r.stride]
}

// offset returns where row y lies. Beyond the component's top and bottom, the edge repeats.
func (r *rows[S]) offset(y int) int {
	return int(uint32(min(max(y, 0), r.height-1))%uint32(r.held)) * r.stride
}

// row returns the samples of row y.
func (r *rows[S]) row(y int) []S { return r.samples[r.offset(y):][:r.width] }

// appendRows appends the rows first..last, and divides only once to find them.
func (r *rows[S]) appendRows(dst [][]S, first, last int) [][]S {
	offset := r.offset(first)
	for y := first; y <= last; y++ {
		dst = append(dst, r.samples[offset:][:r.width])
		if y >= 0 && y < r.height-1 {
			offset += r.stride
		}
		if offset == len(r.samples) {
			offset = 0
		}
	}
	return dst
}
