package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// A Transform takes one component's blocks to samples.
type Transform struct {
	Table quant.Table
	Size  int // of a block's samples, as for dct.InverseScaled

	steps [8][2][8]uint16 // in zigzag order, each eight twice: a kernel holds two blocks side by side
}

// NewTransform returns the Transform for a table and a size.
func NewTransform(table *quant.Table, size int) Transform {
	t := Transform{Table: *table, Size: size}
	for place, index := range &mcu.Zigzag {
		t.steps[place/8][0][place%8], t.steps[place/8][1][place%8] = table[index], table[index]
	}
	return t
}

// Scratch holds dequantized blocks between the plain layers.
type Scratch = [64]dct.Block

// Inverse writes the samples of some blocks side by side, in the rows that start at dst[0], dst[stride] and so on.
// It may clear the blocks, while they are in cache. At a size of 1 it reads only r.DC.
func (r *Run) Inverse(dst []byte, stride int, p Pick, t *Transform, scratch *Scratch) {
	if p.Count <= 0 {
		return
	}
	r.check(&p)
	if width := p.Count * t.Size; stride < width || len(dst) < (t.Size-1)*stride+width {
		panic("fused: the samples are too few for the blocks")
	}
	if t.Size == 1 {
		r.means(dst[:p.Count], &p, int16(t.Table[0]))
		return
	}
	done := r.inverseVector(dst, stride, &p, t)
	for done < p.Count {
		part := p
		part.From, part.Count = p.index(done), min(p.Count-done, len(scratch)/p.Across*p.Across)
		r.Dequantize(scratch[:], part, &t.Table)
		dct.InverseScaled(dst[done*t.Size:], stride, scratch[:part.Count], t.Size)
		done += part.Count
	}
}

// means writes one sample for each block: DC is 8 times the mean.
func (r *Run) means(dst []byte, p *Pick, step int16) {
	across, mcuBlocks, offset := p.Across, p.MCUBlocks, p.DCOffset
	for first := range across {
		dc := r.DC[p.From:]
		for from, to := uint(first), uint(first); from < uint(len(dc)) && to < uint(len(dst)); from, to = from+uint(mcuBlocks), to+uint(across) {
			mean := (int32((dc[from]+offset)*step) + 128<<3 + 4) >> 3
			if uint32(mean) > 255 {
				mean = min(max(mean, 0), 255)
			}
			dst[to] = byte(mean)
		}
	}
}
