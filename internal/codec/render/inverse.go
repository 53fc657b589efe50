package render

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// blockScratch holds dequantized blocks, a few at a time so that they stay in the first-level cache.
type blockScratch [64]dct.Block

// An inverseDCT dequantizes blocks (T.81 A.3.4) and turns them into samples (A.3.3).
type inverseDCT struct {
	table     quant.Table
	component int
	*geometry
}

func (t *inverseDCT) transform(dst []uint8, stride int, src Source, strip int, scratch *blockScratch) {
	size := t.blockSize
	inside := frame.CeilDiv(t.width, size)
	for y := range t.mcu.Y / size {
		for x := 0; x < inside; x += len(scratch) {
			part := scratch[:min(len(scratch), inside-x)]
			src.Dequantize(part, frame.Position{Strip: strip, Component: t.component, X: t.firstBlock + x, Y: y, OnlyDC: size == 1}, &t.table)
			dct.InverseScaled(dst[y*size*stride+x*size:], stride, part, size)
		}
	}
}
