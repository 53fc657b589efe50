package restore

import (
	"image"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/render"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/quant"
)

// This file holds one component's latest rows of blocks, before and after.

// A plane is the wanted part of a component. It counts in blocks.
type plane struct {
	rules
	table      quant.Table
	component  int
	stripRows  int
	cols, rows int // that hold part of the picture
	first, end int // the columns that are wanted

	stored   ring // from column first-1
	restored ring // from column first
}

func (p *plane) layOut(f *frame.Frame, component int, mcus image.Rectangle) {
	c := &f.Components[component]
	p.table, p.component, p.stripRows = c.Table, component, c.V
	p.cols, p.rows = f.BlocksInside(component)
	p.first, p.end = mcus.Min.X*c.H, min(mcus.Max.X*c.H, p.cols)
}

// A ring holds the latest rows of blocks.
type ring struct {
	blocks       []dct.Block
	stride, rows int
}

// newRing has room for whole tiles.
func (p *plane) newRing(strips int) ring {
	stride := frame.CeilDiv(p.end-p.first, innerLanes)*innerLanes + 2
	return ring{pages.Get[dct.Block](strips * p.stripRows * stride), stride, strips * p.stripRows}
}

func (r *ring) row(y int) []dct.Block { return r.blocks[y%r.rows*r.stride:][:r.stride] }

// load takes a strip's blocks from the source, with a neighbour at each end of a row.
func (p *plane) load(src render.Blocks, strip int) {
	from, to := max(p.first-1, 0), min(p.end+1, p.cols)
	for y := range p.stripRows {
		row := p.stored.row(strip*p.stripRows + y)[:p.end-p.first+2]
		src.Dequantize(row[from-p.first+1:][:to-from], frame.Position{Strip: strip, Component: p.component, X: from, Y: y}, &p.table)
		if from == p.first {
			mirror(&row[0], &row[1])
		}
		if to == p.end {
			mirror(&row[len(row)-1], &row[len(row)-2])
		}
	}
}

// mirror swaps a block's left and right, which negates its odd horizontal frequencies.
func mirror(dst, src *dct.Block) {
	for k := 0; k < 64; k += 2 {
		dst[k], dst[k+1] = src[k], -src[k+1]
	}
}
