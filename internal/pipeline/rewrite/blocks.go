package rewrite

import (
	"context"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/jpeg"
)

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// move builds the edited picture from c's blocks, unless ctx ends.
func (g *geometry) move(ctx context.Context, c *jpeg.Coefficients) *jpeg.Coefficients {
	out := &jpeg.Coefficients{Width: g.crop.Dx(), Height: g.crop.Dy(), ColorSpace: c.ColorSpace, Precision: c.Precision}
	from, sign := g.withinBlock()
	for i := range c.Components {
		src := &c.Components[i]
		dst := jpeg.Component{H: src.H, V: src.V}
		if g.Transpose {
			dst.H, dst.V = src.V, src.H
		}
		// Each quantization step stays with its coefficient.
		for k := range dst.Table {
			dst.Table[k] = src.Table[from[k]]
		}
		dst.Cols, dst.Rows = ceilDiv(out.Width, g.mcu.X)*dst.H, ceilDiv(out.Height, g.mcu.Y)*dst.V
		dst.Blocks = make([]dct.Block, dst.Cols*dst.Rows)
		// Only these blocks hold samples (T.81 A.1.1). The rest complete the MCUs (A.2.4).
		cols, rows := ceilDiv(out.Width*dst.H, g.mcu.X), ceilDiv(out.Height*dst.V, g.mcu.Y)
		for y := 0; y < rows && ctx.Err() == nil; y++ {
			for x := range cols {
				in, b := g.source(src, &dst, x, y), &dst.Blocks[y*dst.Cols+x]
				for k := range b {
					b[k] = sign[k] * in[from[k]&63]
				}
			}
		}
		mcu.FillOverhang(dst.Blocks, dst.Cols, dst.H, cols, rows)
		out.Components = append(out.Components, dst)
	}
	return out
}

// source returns the block of src that becomes block (x, y) of dst.
func (g *geometry) source(src, dst *jpeg.Component, x, y int) *dct.Block {
	x += g.crop.Min.X / g.mcu.X * dst.H
	y += g.crop.Min.Y / g.mcu.Y * dst.V
	if g.FlipX {
		x = g.size.X/g.mcu.X*dst.H - 1 - x
	}
	if g.FlipY {
		y = g.size.Y/g.mcu.Y*dst.V - 1 - y
	}
	if g.Transpose {
		x, y = y, x
	}
	return &src.Blocks[y*src.Cols+x]
}

// withinBlock returns where each coefficient comes from, and its sign.
// Transposing swaps the two frequencies. Mirroring leaves the even cosines as
// they are, and negates the odd ones (see the DCT's definition in T.81 A.3.3).
func (g *geometry) withinBlock() (from [64]uint8, sign dct.Block) {
	for k := range uint8(64) {
		v, u := k/8, k%8
		from[k], sign[k] = k, 1
		if g.Transpose {
			from[k] = 8*u + v
		}
		negatedAcross, negatedDown := g.FlipX && u%2 == 1, g.FlipY && v%2 == 1
		if negatedAcross != negatedDown {
			sign[k] = -1
		}
	}
	return from, sign
}
