package tune

import (
	"math/bits"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/quant"
)

// transformChroma adds Cb and Cr to a layout.
func (p *Picture) transformChroma(l *layout) {
	width, height := frame.CeilDiv(p.src.Width, l.h), frame.CeilDiv(p.src.Height, l.v)
	l.channels = append(l.channels, p.newChannel(l, 1), p.newChannel(l, 2))
	stride, rows := 8*l.channels[1].Cols, 8*l.channels[1].Rows
	for range 2 {
		l.chroma = append(l.chroma, colorspace.Plane{Pix: pages.Get[byte](stride * rows), Stride: stride, Width: width, Height: height})
	}
	across, down := p.sharpening(l.h, p.grid.X), p.sharpening(l.v, p.grid.Y)
	p.inParallel(rows/8, 4, func() func(int) {
		average := p.chromaRows(l.h, l.v)
		// A row of blocks, and a row more on each side.
		window := [2]colorspace.Plane{colorspace.NewPlane(width, 10), colorspace.NewPlane(width, 10)}
		return func(row int) {
			n := min(8, height-8*row)
			for y := range n + 2 {
				average(window[0].Row(y), window[1].Row(y), min(max(8*row+y-1, 0), height-1))
			}
			for i, w := range window {
				strip := colorspace.Plane{Pix: l.chroma[i].Pix[8*row*stride:], Stride: stride, Width: stride, Height: 8}
				for y := range n {
					sharpen(strip.Row(y), w.Row(y), w.Row(y+1), w.Row(y+2), across, down)
				}
				strip.Pad(width, n)
				c := l.channels[1+i]
				dct.Forward(c.exact[row*c.Cols:][:c.Cols], strip.Pix, stride)
			}
		}
	})
}

// restore decodes a quantized channel.
func (p *Picture) restore(dst colorspace.Plane, c *channel) {
	p.inParallel(c.height, 16, func() func(int) {
		blocks := make([]dct.Block, c.width)
		return func(y int) {
			quant.Dequantize(blocks, c.Blocks[y*c.Cols:][:c.width], &c.Table)
			dct.Inverse(dst.Pix[8*y*dst.Stride:], dst.Stride, blocks)
		}
	})
}

// keepErrors takes the source's chroma out of a native layout's.
func (p *Picture) keepErrors(l *layout) {
	if !l.native {
		return
	}
	p.inParallel(l.chroma[0].Height, 64, func() func(int) {
		average, source := p.chromaRows(l.h, l.v), colorspace.NewPlane(l.chroma[0].Width, 2)
		return func(y int) {
			average(source.Row(0), source.Row(1), y)
			for i, plane := range l.chroma {
				row := plane.Row(y)
				for x, v := range source.Row(i) {
					row[x] = byte(min(max(128+int(row[x])-int(v), 0), 255))
				}
			}
		}
	})
}

// chromaRows returns a function that writes row y of the averaged chroma.
func (p *Picture) chromaRows(h, v int) func(cb, cr []byte, y int) {
	width := p.src.Width
	pixels, luma := [2]func(int) []byte{p.src.Pixels(), p.src.Pixels()}, make([]byte, width)
	full := [2]colorspace.Plane{colorspace.NewPlane(width, v), colorspace.NewPlane(width, v)}
	return func(cb, cr []byte, y int) {
		rows := [2]int{v * y, min(v*y+1, p.src.Height-1)}
		if h == 2 && v == 2 && p.src.YCbCr == nil {
			colorspace.RGBAToYCbCr420(luma, luma, cb, cr, pixels[0](rows[0]), pixels[1](rows[1]))
			return
		}
		for i, row := range rows[:v] {
			if p.src.YCbCr != nil { // RGB would clip it
				raster.FullChroma(full[0].Row(i), full[1].Row(i), p.src.YCbCr, 0, row)
			} else {
				colorspace.RGBAToYCbCr(luma, full[0].Row(i), full[1].Row(i), pixels[0](row))
			}
		}
		for i, dst := range [2][]byte{cb, cr} {
			colorspace.Downsample(colorspace.Plane{Pix: dst, Width: len(dst), Height: 1}, raster.RowsOf(full[i], 0, v), h, v)
		}
	}
}

// sharpening returns the strength, in 256ths, along an axis. Decoders interpolate only for a
// factor of 2. Chroma that the source had subsampled would get sharper with each save.
func (p *Picture) sharpening(factor, ofSource int) int32 {
	if factor != 2 || ofSource > 1 {
		return 0
	}
	return int32(max(p.Model.Sharpen, 0) * 64)
}

// sharpen moves each sample away from its neighbours. Averaging and then
// interpolating together blur by about 1 6 1, which this undoes.
func sharpen(dst, above, row, below []byte, across, down int32) {
	if across|down == 0 {
		copy(dst, row)
		return
	}
	dst, above, below = dst[:len(row)], above[:len(row)], below[:len(row)]
	for x := 0; x < len(row); x++ {
		left, v, right := int32(row[max(x-1, 0)]), int32(row[x]), int32(row[min(x+1, len(row)-1)])
		change := (across*(2*v-left-right) + down*(2*v-int32(above[x])-int32(below[x])) + 128) >> 8
		dst[x] = byte(min(max(v+change, 0), 255))
		if x == 0 {
			x += sharpenVector(dst, above, row, below, across, down)
		}
	}
}

// chromaDetail counts, in a sample of full-size chroma blocks, the magnitudes of
// the frequencies that 4:2:0 cannot hold.
type chromaDetail struct {
	counts [2][64][128]int32
	blocks int
}

func (p *Picture) measureDetail() *chromaDetail {
	d, cols, rows := new(chromaDetail), frame.CeilDiv(p.src.Width, 8), frame.CeilDiv(p.src.Height, 8)
	average, blocks := p.chromaRows(1, 1), make([]dct.Block, cols)
	strips := [2]colorspace.Plane{colorspace.NewPlane(8*cols, 8), colorspace.NewPlane(8*cols, 8)}
	// Magnitudes under 2 are not counted, and a step of 4 rounds just those to zero.
	var steps quant.Table
	var upperHalf uint64 // of the frequencies, across or down
	for place, k := range zigzag {
		steps[k] = 4
		// Along an axis that the source has subsampled, they are only the steps of repeated samples.
		fineAcross, fineDown := k%8 >= 4 && p.grid.X == 1, k/8 >= 4 && p.grid.Y == 1
		if fineAcross || fineDown {
			upperHalf |= 1 << place
		}
	}
	coarse, rounded, masks := quant.NewQuantizer(&steps), make([]dct.Block, cols), make([]uint64, cols)
	rowStep := min(sampling(cols*rows, 4096), 7) // a line of text must not slip through
	for row := min(rowStep/2, rows-1); row < rows && p.ctx.Err() == nil; row += rowStep {
		for y := range 8 {
			average(strips[0].Row(y), strips[1].Row(y), min(8*row+y, p.src.Height-1))
		}
		for i, strip := range strips {
			strip.Pad(p.src.Width, 8)
			dct.Forward(blocks, strip.Pix, strip.Stride)
			coarse.Quantize(rounded, blocks)
			mcu.Nonzero(masks, rounded)
			for b, mask := range masks {
				for places := mask & upperHalf; places != 0; places &= places - 1 {
					k := zigzag[bits.TrailingZeros64(places)&63]
					d.counts[i][k][min(abs(blocks[b][k])/(2*dct.Gain), 127)]++
				}
			}
		}
		d.blocks += cols
	}
	return d
}

// wantsFullChroma weighs the detail that would survive quantization at full size.
func (p *Picture) wantsFullChroma(scale float32) bool {
	if p.detail == nil {
		p.detail = p.measureDetail()
	}
	worth, threshold := float32(0), exp2(p.Model.Detail[0])
	for i := range p.detail.counts {
		r := p.Model.rule(1+i, 1, 1, scale)
		for k := range p.detail.counts[i] {
			for m, n := range &p.detail.counts[i][k] {
				if steps := float32(2*m+1) / r.ideal[k]; n > 0 {
					worth += float32(float32(n) * max(float32(steps*steps)-threshold, 0))
				}
			}
		}
	}
	if p.src.YCbCr != nil { // quantizing has taken some detail, which must not overturn the choice at the next save
		worth *= 2
	}
	return worth > exp2(p.Model.Detail[1])*float32(p.detail.blocks)
}
