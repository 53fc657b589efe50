package tune

import (
	"context"
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
)

// gridRows is about how many rows are looked at for repeated chroma.
const gridRows = 16

// chromaGrid returns the pixels across and down that share a chroma sample in the
// source already. Averaging those blurs nothing, so there is nothing to make up for.
func chromaGrid(ctx context.Context, src *raster.Source) image.Point {
	if src.YCbCr != nil && raster.OnGrid(src.YCbCr) {
		return raster.RatioOf(src.YCbCr)
	}
	// Package image repeats chroma when it converts YCbCr, and that still shows in RGB.
	var across, down pairing
	pixels, planes := src.Pixels(), colorspace.NewPlane(src.Width, 3)
	read := func(dst []sample, y int) {
		rgba, luma, cb, cr := pixels(y), planes.Row(0), planes.Row(1), planes.Row(2)
		colorspace.RGBAToYCbCr(luma, cb, cr, rgba)
		for x := range dst {
			r, g, b := rgba[4*x], rgba[4*x+1], rgba[4*x+2]
			dst[x] = sample{[2]byte{cb[x], cr[x]}, luma[x], min(r, g, b) == 0 || max(r, g, b) == 255}
		}
	}
	top, middle, bottom := make([]sample, src.Width), make([]sample, src.Width), make([]sample, src.Width)
	step := sampling(src.Height/2, gridRows)
	for y := 2 * (step / 2); y+2 < src.Height && ctx.Err() == nil; y += 2 * step {
		read(top, y)
		read(middle, y+1)
		read(bottom, y+2)
		for x := 0; x+2 < src.Width; x += 2 {
			across.add(top[x], top[x+1], top[x+2])
			down.add(top[x], middle[x], bottom[x])
		}
	}
	return image.Pt(across.factor(), down.factor())
}

// A sample is a pixel in YCbCr. Its chroma survives the trip through RGB, unless that clipped.
type sample struct {
	chroma  [2]byte
	luma    byte
	clipped bool
}

// A pairing counts, along one axis, the changes within pairs of pixels and between them.
type pairing struct{ pairs, chromaWithin, chromaBetween, lumaWithin int }

// add takes a pair, and the first pixel of the next.
func (p *pairing) add(first, second, next sample) {
	if first.clipped || second.clipped || next.clipped {
		return
	}
	p.pairs++
	if first.chroma != second.chroma {
		p.chromaWithin++
	}
	if second.chroma != next.chroma {
		p.chromaBetween++
	}
	if first.luma != second.luma {
		p.lumaWithin++
	}
}

// factor returns 2 if chroma was repeated, and otherwise 1. Drawings can have their edges
// between pairs too; but those are few, or if the drawing was enlarged, luma has no others.
func (p *pairing) factor() int {
	repeated := 4*p.chromaWithin < p.chromaBetween
	drawn := 16*p.chromaBetween < p.pairs || 4*p.lumaWithin < p.chromaBetween
	if repeated && !drawn {
		return 2
	}
	return 1
}
