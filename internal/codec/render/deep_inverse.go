package render

import (
	"context"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/quant"
)

// deepInverse returns the first stage for a component of a lossless or a 12-bit frame.
func deepInverse(f *frame.Frame, component int, g *geometry) inverse[uint16] {
	if f.Lossless {
		return newStoredSamples(f, component, g)
	}
	return &inverseDCT12{newInverseDCT(f, component, g)}
}

type inverseDCT12 struct{ inverseDCT }

func (t *inverseDCT12) transform(dst []uint16, stride int, src Blocks, strip int, scratch *blockScratch) {
	const part = 16 // blocks
	var samples [8 * 8 * part]uint16
	size := t.blockSize
	inside, n := frame.CeilDiv(t.width, size), 8/size
	for y := range t.mcu.Y / size {
		for x := 0; x < inside; x += part {
			blocks := scratch[:min(part, inside-x)]
			src.Dequantize(blocks, frame.Position{Strip: strip, Component: t.component, X: t.firstBlock + x, Y: y}, &t.table)
			dct.Inverse12(samples[:], 8*part, blocks)
			for row := range size {
				shrink(dst[(y*size+row)*stride+x*size:][:len(blocks)*size], samples[row*n*8*part:], 8*part, 8*len(blocks), n, n)
			}
		}
		first := frame.Position{Strip: strip, Component: t.component, Y: y}
		t.eachPaddedBlock(first, func(x int, at frame.Position) {
			var whole [64]uint16
			src.Dequantize(scratch[:1], at, &t.table)
			dct.Inverse12(whole[:], 8, scratch[:1])
			shrinkBlock(dst[y*size*stride+x*size:], stride, &whole, &t.inverseDCT, at)
		})
	}
}

// storedSamples takes the place of the inverse DCT for a lossless frame, which holds its samples.
type storedSamples struct {
	samples               []uint16
	stride, width, height int
	*geometry
}

func newStoredSamples(f *frame.Frame, component int, g *geometry) *storedSamples {
	s := &storedSamples{samples: f.Planes[component], stride: f.Components[component].Cols, geometry: g}
	s.width, s.height = f.Samples(component)
	return s
}

// row writes row y of the shrunk component, from column x on.
func (s *storedSamples) row(dst []uint16, x, y int) {
	n := 8 / s.blockSize
	left, top := min(8*s.firstBlock+x*n, s.width-1), min(y*n, s.height-1)
	shrink(dst, s.samples[top*s.stride+left:], s.stride, s.width-left, s.height-top, n)
}

func (s *storedSamples) transform(dst []uint16, stride int, _ Blocks, strip int, _ *blockScratch) {
	for y := range s.mcu.Y {
		s.row(dst[y*stride:][:s.geometry.width], 0, strip*s.mcu.Y+y)
	}
}

// shallowSamples is storedSamples for up to 8 bits, which it scales to 8.
type shallowSamples struct {
	stored *storedSamples
	levels [256]uint8
}

func newShallowSamples(f *frame.Frame, component int, g *geometry) *shallowSamples {
	s, most := &shallowSamples{stored: newStoredSamples(f, component, g)}, 1<<f.Bits()-1
	for v := range s.levels {
		s.levels[v] = uint8((min(v, most)*255 + most/2) / most)
	}
	return s
}

func (s *shallowSamples) transform(dst []uint8, stride int, _ Blocks, strip int, _ *blockScratch) {
	var part [512]uint16
	g := s.stored.geometry
	for y := range g.mcu.Y {
		for x := 0; x < g.width; x += len(part) {
			out := dst[y*stride+x : y*stride+min(x+len(part), g.width)]
			s.stored.row(part[:len(out)], x, strip*g.mcu.Y+y)
			for i := range out {
				out[i] = s.levels[min(part[i], 255)]
			}
		}
	}
}

// Samples returns the samples of component i of a frame that holds all its data, unscaled and unconverted.
func Samples(ctx context.Context, f *frame.Frame, i int) []uint16 {
	width, height := f.Samples(i)
	c := &f.Components[i]
	if f.Lossless && c.Cols == width {
		return f.Planes[i][:width*height]
	}
	samples := make([]uint16, 0, width*height)
	if f.Lossless {
		for y := range height {
			samples = append(samples, f.Planes[i][y*c.Cols:][:width]...)
		}
		return samples
	}
	blocks, shallow, rows := make([]dct.Block, c.Cols), make([]uint8, 64*c.Cols), make([]uint16, 64*c.Cols)
	for y := 0; y < height && ctx.Err() == nil; y += 8 {
		quant.Dequantize(blocks, c.Blocks[y/8*c.Cols:][:c.Cols], &c.Table)
		if f.Bits() > 8 {
			dct.Inverse12(rows, 8*c.Cols, blocks)
		} else {
			dct.Inverse(shallow, 8*c.Cols, blocks)
			for k, v := range shallow {
				rows[k] = uint16(v)
			}
		}
		for row := range min(8, height-y) {
			samples = append(samples, rows[row*8*c.Cols:][:width]...)
		}
	}
	return samples
}
