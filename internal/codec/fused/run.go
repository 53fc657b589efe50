package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// A Run is whole MCUs as a Huffman decoder leaves them: in the order of their scan.
type Run struct {
	Blocks []dct.Block // in zigzag order; DC lacks its component's offset
	DC     []int16     // of each block once more, so that it can be had without the block
	Dirty  []uint8     // for each block; set to 0 by whoever clears the block
}

// A Pick names blocks of a run that lie side by side in the picture.
type Pick struct {
	From, Count int
	Across      int // that each MCU has; From is the first in one
	MCUBlocks   int
	DCOffset    int16
}

// index returns where the run has block i of the pick.
func (p *Pick) index(i int) int { return p.From + i/p.Across*p.MCUBlocks + i%p.Across }

// check panics unless a pick of at least one block lies in the run.
func (r *Run) check(p *Pick) {
	if p.From < 0 || p.Across < 1 || p.MCUBlocks < p.Across || p.index(p.Count-1) >= min(len(r.Blocks), len(r.DC), len(r.Dirty)) {
		panic("fused: the pick is outside the run")
	}
}

// Dequantize puts blocks into row order, and multiplies them by a table's steps as [quant.Dequantize] does.
func (r *Run) Dequantize(dst []dct.Block, p Pick, t *quant.Table) {
	if p.Count <= 0 {
		return
	}
	r.check(&p)
	dst = dst[:p.Count:len(dst)]
	for first := range min(p.Across, p.Count) {
		from := p.From + first
		if dequantizeVector(dst[first:], &r.Blocks[from], &r.DC[from], &p, t) {
			continue
		}
		for to := first; to < len(dst); from, to = from+p.MCUBlocks, to+p.Across {
			in, out := &r.Blocks[from], &dst[to]
			for place, index := range &mcu.Zigzag {
				out[index&63] = in[place] * int16(t[index&63])
			}
			out[0] = (r.DC[from] + p.DCOffset) * int16(t[0])
		}
	}
}
