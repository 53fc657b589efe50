// Package planar prepares the frames that package forward does not: lossless ones,
// those of 12 bits, and those in RGB, CMYK or YCCK. These are rare, so it holds
// the whole picture as planes of 16-bit samples, and has one path for them all.
//
// A [Source] reads an image (source.go) and converts it to planes (convert.go).
// [Fill] makes a frame's data units from planes.
package planar

import (
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/fault"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/quant"
)

// A Plane has the fields of jpeg.SamplePlane, where they are explained.
type Plane struct {
	H, V          int
	Pix           []uint16
	Width, Height int
}

func (p *Plane) row(y int) []uint16 { return p.Pix[y*p.Width:][:p.Width] }

// padded fills dst with rows from top on, and repeats the last column and row (T.81 A.2.4).
func (p *Plane) padded(dst []uint16, stride, top int) {
	for y := range len(dst) / stride {
		row := dst[y*stride:][:stride]
		for x := copy(row, p.row(min(top+y, p.Height-1))); x < stride; x++ {
			row[x] = row[x-1]
		}
	}
}

// Check returns an error unless the planes have the sizes and the precision of f's components.
func Check(ctx context.Context, f *frame.Frame, planes []Plane) error {
	for i := range planes {
		p := &planes[i]
		width, height := f.Samples(i)
		if p.Width != width || p.Height != height || int64(len(p.Pix)) != int64(width)*int64(height) {
			return fault.Image("plane %d needs %dx%d samples", i, width, height)
		}
		for y := 0; y < height && ctx.Err() == nil; y++ {
			if most := slices.Max(p.row(y)); int(most)>>f.Bits() != 0 {
				return fault.Image("plane %d has the sample %d, which does not fit into %d bits", i, most, f.Bits())
			}
		}
	}
	return ctx.Err()
}

// Fill gives a frame that has been laid out its blocks, or if it is lossless its
// samples, which may share the planes' memory.
func Fill(ctx context.Context, f *frame.Frame, planes []Plane, workers int) error {
	if !f.Lossless {
		transform(ctx, f, planes, workers)
		return ctx.Err()
	}
	for i, p := range planes {
		c := &f.Components[i]
		f.Planes[i] = p.Pix
		if c.Cols != p.Width || c.Rows != p.Height {
			f.Planes[i] = make([]uint16, c.Cols*c.Rows)
			p.padded(f.Planes[i], c.Cols, 0)
		}
	}
	return ctx.Err()
}

// transform does the DCT and quantization (T.81 A.3.3 and A.3.4).
func transform(ctx context.Context, f *frame.Frame, planes []Plane, workers int) {
	f.Place(make([]dct.Block, f.BlockCount()))
	workers = parallel.Acquire(workers, f.BlockCount()/frame.WorkerBlocks)
	defer parallel.Release(workers)
	for i := range planes {
		c := &f.Components[i]
		cols, rows := f.BlocksInside(i)
		strips := make([]strip, workers)
		parallel.Each(workers, rows, func(worker, y int) {
			if ctx.Err() != nil {
				return
			}
			s, blocks := &strips[worker], c.Blocks[y*c.Cols:][:cols]
			s.samples = slices.Grow(s.samples[:0], 64*cols)[:64*cols]
			planes[i].padded(s.samples, 8*cols, 8*y)
			if f.Bits() == 8 {
				s.transform8(blocks, &c.Table)
			} else {
				s.transform12(blocks, &c.Table)
			}
		})
		mcu.FillOverhang(c.Blocks, c.Cols, c.H, cols, rows)
	}
}

// A strip is one worker's samples for a row of blocks.
type strip struct {
	samples []uint16
	bytes   []byte
}

func (s *strip) transform8(blocks []dct.Block, steps *quant.Table) {
	s.bytes = s.bytes[:0]
	for _, v := range s.samples {
		s.bytes = append(s.bytes, byte(v))
	}
	dct.Forward(blocks, s.bytes, 8*len(blocks))
	q := quant.NewQuantizer(steps)
	q.Quantize(blocks, blocks)
}

func (s *strip) transform12(blocks []dct.Block, steps *quant.Table) {
	dct.Forward12(blocks, s.samples, 8*len(blocks))
	for i := range blocks {
		for k, v := range &blocks[i] {
			step := int32(steps[k])
			half := step / 2
			if v < 0 {
				half = -half
			}
			blocks[i][k] = int16((int32(v) + half) / step)
		}
	}
}
