package planar

import (
	"context"

	"github.com/jpegkit/jpegkit/internal/codec/frame"
)

// Planes returns the picture in the colour space, precision and sampling of f, whose
// sampling factors divide the largest. It leaves rows out once ctx has ended.
func (s *Source) Planes(ctx context.Context, f *frame.Frame) []Plane {
	planes, shrinkers := make([]Plane, len(f.Components)), make([]shrinker, len(f.Components))
	for i, c := range f.Components {
		width, height := f.Samples(i)
		planes[i] = Plane{H: c.H, V: c.V, Pix: make([]uint16, width*height), Width: width, Height: height}
		shrinkers[i] = shrinker{h: f.Components[0].H / c.H, v: f.Components[0].V / c.V, sums: make([]int64, width)}
	}
	read, row := s.samples(f.ColorSpace, 1<<f.Bits()-1), make([]pixel, s.Width)
	for y := 0; y < s.Height && ctx.Err() == nil; y++ {
		read(row, y)
		for i := range planes {
			shrinkers[i].add(planes[i].row(y/shrinkers[i].v), row, i, y)
		}
	}
	return planes
}

// samples reads rows as a file stores them, with levels up to most.
func (s *Source) samples(space frame.ColorSpace, most int64) rowFunc {
	hasLuma := space == frame.Gray || space == frame.YCbCr
	if s.YCbCr != nil && hasLuma {
		return then(s.ycbcrRows(), func(p *pixel) {
			p[0] = (p[0]*most + 127) / 255
			for i := 1; i < 3; i++ { // chroma is scaled about its centre
				p[i] = min(max((2*(p[i]-128)*most+255*(most+2))/510, 0), most)
			}
		})
	}
	read := s.rgbRows
	if space.Components() == 4 {
		read = s.inkRows
	}
	return then(read(), func(p *pixel) {
		for i, level := range p {
			p[i] = (level*most + full/2) / full
		}
		if hasLuma || space == frame.YCCK {
			p.toYCbCr(most)
		}
		// Adobe's files store inks inverted, except the three that YCCK has converted.
		switch space {
		case frame.CMYK:
			*p = pixel{most - p[0], most - p[1], most - p[2], most - p[3]}
		case frame.YCCK:
			p[3] = most - p[3]
		}
	})
}

// then applies convert to each pixel that is read.
func then(read rowFunc, convert func(*pixel)) rowFunc {
	return func(dst []pixel, y int) {
		read(dst, y)
		for x := range dst {
			convert(&dst[x])
		}
	}
}

// toYCbCr applies the matrix of T.871 clause 7, with 20 fraction bits.
func (p *pixel) toYCbCr(most int64) {
	const half = 1 << 19
	r, g, b, centre := p[0], p[1], p[2], (most+1)/2
	p[0] = (313524*r + 615514*g + 119538*b + half) >> 20
	p[1] = min(centre+(-176932*r-347356*g+half*b+half)>>20, most)
	p[2] = min(centre+(half*r-439026*g-85262*b+half)>>20, most)
}

// A shrinker makes each sample of a plane the mean of h x v pixels, or of those that the picture has.
type shrinker struct {
	h, v int
	sums []int64
}

// add takes a component of row y, and sets dst to the means of the rows so far.
func (s *shrinker) add(dst []uint16, row []pixel, component, y int) {
	if s.h*s.v == 1 {
		for x := range dst {
			dst[x] = uint16(row[x][component])
		}
		return
	}
	if y%s.v == 0 {
		clear(s.sums)
	}
	for x := range dst {
		group := row[x*s.h : min((x+1)*s.h, len(row))]
		for i := range group {
			s.sums[x] += group[i][component]
		}
		// Halves round down and up in turn, so that the plane's mean stays.
		n := int64(len(group) * (y%s.v + 1))
		dst[x] = uint16((s.sums[x] + (n-1+int64(x&1))/2) / n)
	}
}
