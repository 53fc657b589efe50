package multistream

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// A Run is whole MCUs in the order of their scan.
type Run struct {
	Blocks []dct.Block // in zigzag order; their DC is not used
	DC     []int16     // of each block, less its component's offset
}

// A Pick says which blocks to take out of a run, and where to put them.
type Pick struct {
	Count          int
	From, FromStep int
	ToStep         int
	DCOffset       int16
	OnlyDC         bool // the other coefficients are left as they are
}

// Dequantize puts blocks into row order, and multiplies them by a table's steps as [quant.Dequantize] does.
func (r Run) Dequantize(dst []dct.Block, p Pick, t *quant.Table) {
	if p.Count <= 0 {
		return
	}
	last := p.From + (p.Count-1)*p.FromStep
	src, dc := r.Blocks[p.From:last+1:len(r.Blocks)], r.DC[p.From:last+1:len(r.DC)]
	dst = dst[: (p.Count-1)*p.ToStep+1 : len(dst)]
	if p.OnlyDC {
		step := int16(t[0])
		for from, to := 0, 0; from < len(dc) && to < len(dst); from, to = from+p.FromStep, to+p.ToStep {
			dst[to][0] = (dc[from] + p.DCOffset) * step
		}
		return
	}
	if dequantizeVector(dst, src, dc, &p, t) {
		return
	}
	for i := range p.Count {
		in, out := &src[i*p.FromStep], &dst[i*p.ToStep]
		for place, index := range &mcu.Zigzag {
			out[index&63] = in[place] * int16(t[index&63])
		}
		out[0] = (dc[i*p.FromStep] + p.DCOffset) * int16(t[0])
	}
}

// FasterAlone reports whether lanes beat the ordinary decoder on a single worker.
func FasterAlone() bool { return hasKernels() }
