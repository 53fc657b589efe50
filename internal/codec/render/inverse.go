package render

import (
	"image"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// This file is the first stage. Quantized blocks go in, and rows of one component's samples come out.

// blockScratch holds dequantized blocks, a few at a time so that they stay in the first-level cache.
type blockScratch = [64]dct.Block

// An inverseDCT dequantizes blocks (T.81 A.3.4) and turns them into samples (A.3.3).
type inverseDCT struct {
	table     quant.Table
	component int
	stored    image.Point // the component's samples, before any shrinking
	*geometry
}

func newInverseDCT(f *frame.Frame, component int, g *geometry) inverseDCT {
	return inverseDCT{f.Components[component].Table, component, image.Pt(f.Samples(component)), g}
}

// inside returns how many samples of a block lie inside the picture, across and down.
func (t *inverseDCT) inside(at frame.Position) (width, height int) {
	row := at.Strip*t.mcu.Y/t.blockSize + at.Y
	return min(max(t.stored.X-8*at.X, 1), 8), min(max(t.stored.Y-8*row, 1), 8)
}

func (t *inverseDCT) transform(dst []uint8, stride int, src Blocks, strip int, scratch *blockScratch) {
	size := t.blockSize
	inside := frame.CeilDiv(t.width, size)
	for y := range t.mcu.Y / size {
		for x := 0; x < inside; x += len(scratch) {
			part := scratch[:min(len(scratch), inside-x)]
			src.Dequantize(part, frame.Position{Strip: strip, Component: t.component, X: t.firstBlock + x, Y: y, OnlyDC: size == 1}, &t.table)
			dct.InverseScaled(dst[y*size*stride+x*size:], stride, part, size)
		}
		t.shrinkPadded(dst[y*size*stride:], stride, src, frame.Position{Strip: strip, Component: t.component, Y: y}, scratch)
	}
}

// shrinkPadded writes the samples of a row's padded blocks, and returns their number.
func (t *inverseDCT) shrinkPadded(dst []uint8, stride int, src Blocks, row frame.Position, scratch *blockScratch) (n int) {
	t.eachPaddedBlock(row, func(x int, at frame.Position) {
		var whole [64]uint8
		src.Dequantize(scratch[:1], at, &t.table)
		dct.Inverse(whole[:], 8, scratch[:1])
		shrinkBlock(dst[x*t.blockSize:], stride, &whole, t, at)
		n++
	})
	return n
}

// eachPaddedBlock visits the blocks of a row that reach beyond the edge of a picture that is being resized.
// An encoder may pad with anything (T.81 A.2.4), so their means must be taken again without the padding.
// Scale alone leaves it in, as libjpeg does.
func (t *inverseDCT) eachPaddedBlock(row frame.Position, visit func(x int, at frame.Position)) {
	if t.blockSize == t.plainBlockSize {
		return
	}
	for x := frame.CeilDiv(t.width, t.blockSize) - 1; x >= 0; x-- {
		at := row
		at.X = t.firstBlock + x
		if width, height := t.inside(at); width == 8 && height == 8 {
			return
		}
		visit(x, at)
	}
}

// shrinkBlock writes a block's samples at the geometry's size. The picture's edge repeats in place of the padding.
func shrinkBlock[S sample](dst []S, stride int, whole *[64]S, t *inverseDCT, at frame.Position) {
	width, height := t.inside(at)
	n := 8 / t.blockSize
	for y := range t.blockSize {
		top := min(y*n, height-1)
		shrink(dst[y*stride:][:t.blockSize], whole[8*top:], 8, width, height-top, n)
	}
}

// shrink writes the mean of each box of n x n samples. Where a box overhangs the samples, the edge repeats.
func shrink[S sample](dst, src []S, stride, width, height, n int) {
	if n == 1 {
		copy(dst, src[:width])
		return
	}
	for x := range dst {
		sum := n * n / 2
		for y := range n {
			row := src[min(y, height-1)*stride:][:width]
			for k := range n {
				sum += int(row[min(x*n+k, width-1)])
			}
		}
		dst[x] = S(sum / (n * n))
	}
}
