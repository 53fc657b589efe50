package jpeg

import (
	"image"
	"image/color"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/raster"
	"github.com/jpegkit/jpegkit/quant"
)

// A renderer is one worker's scratch memory. It takes rows of MCUs, in order,
// from coefficients to pixels.
//
// Smooth upsampling of a strip's last row needs the next strip's first. So
// painting lags by a row, and each window keeps the row before its strip.
type renderer struct {
	windows [4]colorspace.Plane // row 0 is the previous strip's last
	rows    [4][]byte           // each component at full width
	memory  []byte
	seam    seam
	blocks  [64]dct.Block // dequantized, a few at a time to stay in cache
}

// prepare sizes the renderer for a picture.
func (r *renderer) prepare(c *canvas) {
	width := ceilDiv(c.width, c.mcu.X) * c.mcu.X
	r.memory = resize(r.memory, c.n*width*(c.mcu.Y+2))
	free := r.memory
	for i, g := range c.components[:c.n] {
		r.windows[i] = colorspace.Plane{Pix: free, Stride: width / c.mcu.X * g.mcu.X, Width: g.width, Height: 1 + g.mcu.Y}
		free = free[r.windows[i].Stride*r.windows[i].Height:]
		r.rows[i], free = free[:c.width], free[c.width:]
	}
}

// transform fills the windows from one row of MCUs, but for row 0, which join fills.
func (r *renderer) transform(c *canvas, frame *Coefficients, strip [4][]dct.Block) {
	for i, g := range c.components[:c.n] {
		component, w := &frame.Components[i], r.windows[i]
		cols := ceilDiv(g.width, g.size)
		for y := range component.V {
			for x := 0; x < cols; x += len(r.blocks) {
				blocks := r.blocks[:min(len(r.blocks), cols-x)]
				quant.Dequantize(blocks, strip[i][y*component.Cols+x:][:len(blocks)], &component.Table)
				dct.InverseScaled(w.Pix[(1+y*g.size)*w.Stride+x*g.size:], w.Stride, blocks, g.size)
			}
		}
	}
}

// A seam is each component's last row of a strip, on its way to the next strip's renderer.
type seam [4][]byte

// join swaps the previous strip's last rows in, and this strip's out.
func (r *renderer) join(s *seam, components int) {
	for i, w := range r.windows[:components] {
		copy(w.Row(0), s[i])
		s[i] = append(s[i][:0], w.Row(w.Height-1)...)
	}
}

// paint writes the pixels of the row of MCUs that the windows hold.
func (r *renderer) paint(c *canvas, row int) {
	var strip [4]colorspace.Plane
	for i, g := range c.components[:c.n] {
		strip[i] = raster.RowsOf(r.windows[i], 0, 1+g.height-row*g.mcu.Y)
	}
	if c.model == color.YCbCrModel || c.model == color.GrayModel {
		for i, p := range strip[:c.n] {
			for y := 1; y < p.Height; y++ {
				copy(c.planes[i].Row(row*c.components[i].mcu.Y+y-1), p.Row(y))
			}
		}
		return
	}
	if row == 0 {
		for _, p := range strip[:c.n] {
			copy(p.Row(0), p.Row(1)) // the picture's edge repeats
		}
	}
	for y, end := c.firstPainted(row), c.firstPainted(row+1); y < end; y++ {
		var samples [4][]byte
		for i := range c.n {
			samples[i] = c.enlarge(r.rows[i], &strip[i], &c.components[i], y-row*c.mcu.Y)
		}
		c.convert(c.planes[0].Row(y), &samples)
	}
}

// enlarge returns a component's samples for row y of the strip, in place or in dst.
func (c *canvas) enlarge(dst []byte, window *colorspace.Plane, g *geometry, y int) []byte {
	switch {
	case g.factor == image.Pt(1, 1):
		return window.Row(y + 1)[:len(dst)]
	case g.factor.X > 0 && c.smooth:
		colorspace.Upsample(dst, *window, y+g.factor.Y, g.factor.X, g.factor.Y)
	case g.factor.X > 0:
		colorspace.Replicate(dst, window.Row((y+g.factor.Y)/g.factor.Y), g.factor.X)
	default:
		row := window.Row((y*g.mcu.Y + c.mcu.Y) / c.mcu.Y)
		for x := range dst {
			dst[x] = row[x*g.mcu.X/c.mcu.X]
		}
	}
	return dst
}

// convert turns full rows of samples into a row of RGBA or CMYK.
func (c *canvas) convert(dst []byte, samples *[4][]byte) {
	switch c.space {
	case YCbCr, YCCK:
		// YCCK's inversion and Adobe's cancel, so this gives C, M and Y.
		colorspace.YCbCrToRGBA(dst, samples[0], samples[1], samples[2])
	case Gray:
		interleave(dst, samples[0], samples[0], samples[0], 0)
	case RGB:
		interleave(dst, samples[0], samples[1], samples[2], 0)
	case CMYK:
		interleave(dst, samples[0], samples[1], samples[2], 0xFF)
	}
	for x, k := range samples[3] {
		dst[4*x+3] = ^k
	}
	if c.n == 4 && c.model == color.RGBAModel {
		colorspace.CMYKToRGBA(dst, dst)
	}
}

func interleave(dst, a, b, c []byte, invert byte) {
	b, c = b[:len(a)], c[:len(a)]
	for x := range a {
		*(*[4]byte)(dst[4*x:]) = [4]byte{a[x] ^ invert, b[x] ^ invert, c[x] ^ invert, 0xFF}
	}
}
