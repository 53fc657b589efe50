package forward

import (
	"image"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/quant"
)

// A strip is one worker's scratch memory. It holds one row of MCUs on its way
// from pixels to tokens, and is small enough to stay in cache.
type strip struct {
	planes    []colorspace.Plane // of the components, padded to whole MCUs
	width     int                // of the picture
	rows      int                // of the picture that the planes hold now
	h, v      int                // pixels across and down per chroma sample
	cb, cr    colorspace.Plane   // v rows of chroma at full size
	pixels    [2][]byte          // rows of RGBA, for sources that need converting
	memory    []byte
	blocks    []dct.Block
	scan      entropy.Scan // over blocks
	tokenizer entropy.Tokenizer
	tokens    []entropy.Token
}

// prepare sizes the strip for a picture.
func (s *strip) prepare(f *frame.Frame) {
	s.width, s.h, s.v = f.Width, f.Components[0].H, f.Components[0].V
	blocks := f.StripBlocks()
	s.memory = resize(s.memory, 64*blocks+(8+2*s.v)*s.width)
	free := s.memory
	plane := func(width, height int) colorspace.Plane {
		p := colorspace.Plane{Pix: free[:width*height], Stride: width, Width: width, Height: height}
		free = free[len(p.Pix):]
		return p
	}
	s.blocks = resize(s.blocks, blocks)
	s.scan = f.Scan(f.All(), s.scan.Planes[:0])
	s.scan.Rows, s.planes = 1, s.planes[:0]
	stripBlocks := f.StripIn(s.blocks)
	for i := range f.Components {
		c := &f.Components[i]
		s.planes = append(s.planes, plane(8*c.Cols, 8*c.V))
		s.scan.Planes[i].Blocks = stripBlocks[i]
	}
	s.cb, s.cr = plane(s.width, s.v), plane(s.width, s.v)
	s.pixels = [2][]byte{plane(4*s.width, 1).Pix, plane(4*s.width, 1).Pix}
}

// load fills the planes from the source's rows from top on.
func (s *strip) load(src *raster.Source, top int) {
	s.rows = min(8*s.v, src.Height-top)
	top += src.Top
	if len(s.planes) > 1 && src.RGBA != nil {
		s.convertRGBA(src, top)
	} else {
		for y := range s.rows {
			src.Luma(s.planes[0].Row(y)[:s.width], top+y, s.pixels[0])
		}
		if len(s.planes) > 1 {
			s.resampleChroma(src, top)
		}
	}
	for i, p := range s.planes {
		p.Pad(s.filled(i)) // by repeating the last column and row (T.81 A.2.4)
	}
}

// filled returns the part of plane i that holds the picture (T.81 A.1.1).
func (s *strip) filled(i int) (width, height int) {
	if i == 0 {
		return s.width, s.rows
	}
	return frame.CeilDiv(s.width, s.h), frame.CeilDiv(s.rows, s.v)
}

func (s *strip) convertRGBA(src *raster.Source, top int) {
	luma, cb, cr := s.planes[0], s.planes[1], s.planes[2]
	luma.Width = s.width
	switch {
	case s.h == 1 && s.v == 1:
		for y := range s.rows {
			colorspace.RGBAToYCbCr(luma.Row(y), cb.Row(y), cr.Row(y), src.RGBA(top+y, s.pixels[0]))
		}
	case s.h == 2 && s.v == 2:
		for y := 0; y < s.rows; y += 2 {
			first, second := src.RGBA(top+y, s.pixels[0]), src.RGBA(top+min(y+1, s.rows-1), s.pixels[1])
			colorspace.RGBAToYCbCr420(luma.Row(y), luma.Row(y+1), cb.Row(y/2), cr.Row(y/2), first, second)
		}
	default:
		s.downsample(func(y int, cb, cr []byte) {
			colorspace.RGBAToYCbCr(luma.Row(y), cb, cr, src.RGBA(top+y, s.pixels[0]))
		})
	}
}

// resampleChroma takes chroma from a YCbCr source, with no trip through RGB.
func (s *strip) resampleChroma(src *raster.Source, top int) {
	m := src.YCbCr
	ratio := raster.RatioOf(m)
	fullOrSameSize := ratio == image.Pt(1, 1) || ratio == image.Pt(s.h, s.v)
	aligned := raster.OnGrid(m) && top%ratio.Y == 0
	if !fullOrSameSize || !aligned {
		s.downsample(func(y int, cb, cr []byte) { raster.FullChroma(cb, cr, m, 0, top+y) })
		return
	}
	cb, cr := raster.ChromaPlanes(m)
	for i, p := range []colorspace.Plane{cb, cr} {
		colorspace.Downsample(s.planes[1+i], raster.RowsOf(p, top/ratio.Y, frame.CeilDiv(s.rows, ratio.Y)), s.h/ratio.X, s.v/ratio.Y)
	}
}

// downsample fills the chroma planes from the full-size rows that fill writes.
func (s *strip) downsample(fill func(y int, cb, cr []byte)) {
	for y := 0; y < s.rows; y += s.v {
		n := min(s.v, s.rows-y)
		for i := range n {
			fill(y+i, s.cb.Row(i), s.cr.Row(i))
		}
		colorspace.Downsample(raster.RowsOf(s.planes[1], y/s.v, 1), raster.RowsOf(s.cb, 0, n), s.h, s.v)
		colorspace.Downsample(raster.RowsOf(s.planes[2], y/s.v, 1), raster.RowsOf(s.cr, 0, n), s.h, s.v)
	}
}

// transform turns MCUs from..to-1 of plane i into blocks of the row dst, and
// quantizes them if there are quantizers (T.81 A.3.3 and A.3.4).
func (s *strip) transform(dst []dct.Block, i, from, to int, quantizers []quant.Quantizer) {
	p, h := s.planes[i], s.scan.Planes[i].H
	width, height := s.filled(i)
	stride, cols, rows := p.Width/8, min(frame.CeilDiv(width, 8), to*h), frame.CeilDiv(height, 8)
	for y := range rows {
		blocks := dst[y*stride:][from*h : cols]
		dct.Forward(blocks, p.Pix[8*y*p.Stride+8*from*h:], p.Stride)
		if quantizers != nil {
			quantizers[i].Quantize(blocks, blocks)
		}
	}
	if to*h == stride {
		mcu.FillOverhang(dst[:stride*p.Height/8], stride, h, cols, rows)
	}
}

// pieceBlocks are transformed and tokenized at a time. They about fill the first-level cache.
const pieceBlocks = 300

// tokenize yields the tokens of the loaded strip in pieces, each with its first MCU's column.
func (s *strip) tokenize(quantizers []quant.Quantizer, yield func(col int, tokens []entropy.Token)) {
	cols := s.scan.Cols
	piece := pieceBlocks * cols / len(s.blocks)
	if s.rows < 8*s.v { // blocks that overhang the bottom are filled for the whole row
		piece = cols
	}
	for from := 0; from < cols; from += piece {
		to := min(from+piece, cols)
		for i := range s.scan.Planes {
			s.transform(s.scan.Planes[i].Blocks, i, from, to, quantizers)
		}
		s.tokens = s.tokenizer.Append(s.tokens[:0], &s.scan, from, to)
		yield(from, s.tokens)
	}
}

// lastDC returns each component's last DC coefficient in the tokenized strip.
func (s *strip) lastDC() (dc [4]int16) {
	for i, p := range s.scan.Planes {
		dc[i] = p.Blocks[len(p.Blocks)-1][0]
	}
	return dc
}

// resize returns s with length n, and unspecified content. It reuses s's memory if it can.
func resize[T byte | dct.Block](s []T, n int) []T {
	if cap(s) < n {
		return pages.Make[T](n)
	}
	return s[:n]
}
