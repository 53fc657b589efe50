package tune

import (
	"encoding/binary"
	"math"

	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
)

// lumaRows returns a reader of channel 0 for one goroutine. Luma makes up for what
// the layout's chroma lacks, also by fractions of a level.
func (p *Picture) lumaRows(l *layout, withClipped bool) rowReader {
	c, chroma, width := l.channels[0], l.chroma, p.src.Width
	mix := lumaMix{{0.299, 0}, {0.587, 0}, {0.114, 0}}
	for i := 0; i < 3 && chroma != nil; i++ {
		// Without a floor, dark channels would count for nothing, and saturated colours would speckle.
		slope := exp2(p.Model.Luma[i][1]) / 128
		mix[i] = [2]float32{max(exp2(p.Model.Luma[i][0]), 96*slope), slope}
	}
	stride := 8 * c.width
	pixels, samples, full := p.src.Pixels(), make([]float32, 8*stride), colorspace.NewPlane(width, 2)
	if l.native {
		pixels = p.src.Grays()
	}
	for i := range full.Pix {
		full.Pix[i] = 128
	}
	return func(row int, room *exactRow) exactRow {
		if room.blocks == nil {
			room.blocks = make([]dct.Block, c.width)
			if withClipped {
				room.clipped = make([]saturation, c.width)
			}
		}
		clear(room.clipped)
		for i := range 8 {
			y, out := min(8*row+i, p.src.Height-1), samples[i*stride:][:stride]
			for k, plane := range chroma {
				colorspace.Upsample(full.Row(k), plane, y, l.h, l.v)
			}
			rgba := pixels(y)
			lumaRow(out[:width], rgba, full.Row(0), full.Row(1), &mix)
			if withClipped {
				markSaturated(room.clipped, rgba, i)
			}
			for x := width; x < stride; x++ {
				out[x] = out[width-1]
			}
		}
		forward(room.blocks, samples, stride)
		return *room
	}
}

// A lumaMix is Model.Luma without the logarithms.
type lumaMix [3][2]float32

// lumaRow writes, less 128, the Y that best gives each pixel with the given chroma.
func lumaRow(dst []float32, rgba, cb, cr []byte, mix *lumaMix) {
	rgba, cb, cr = rgba[:4*len(dst)], cb[:len(dst)], cr[:len(dst)]
	for x := lumaVector(dst, rgba, cb, cr, mix); x < len(dst); x++ {
		r, g, b := float32(rgba[4*x]), float32(rgba[4*x+1]), float32(rgba[4*x+2])
		u, v := float32(cb[x])-128, float32(cr[x])-128
		wr, wg, wb := mix[0][0]+float32(mix[0][1]*r), mix[1][0]+float32(mix[1][1]*g), mix[2][0]+float32(mix[2][1]*b)
		r, g, b = r-float32(1.402*v), g+float32(0.344136*u)+float32(0.714136*v), b-float32(1.772*u)
		y := min(max((float32(wr*r)+float32(wg*g)+float32(wb*b))/(wr+wg+wb), 0), 255)
		// Where all three ask for the same Y, its fraction is only their rounding error,
		// which each save would add again.
		if max(r, g, b)-min(r, g, b) < 1 {
			y = float32(math.RoundToEven(float64(y)))
		}
		dst[x] = y - 128
	}
}

// cosines[x][u] is the DCT matrix, times the root of dct.Gain.
var cosines = func() (m [8][8]float32) {
	exact, _ := dct.Matrix(8)
	for i, v := range exact {
		m[i%8][i/8] = float32(v * math.Sqrt(dct.Gain))
	}
	return m
}()

// forward is dct.Forward for samples that are not whole numbers, and are shifted already.
func forward(dst []dct.Block, samples []float32, stride int) {
	_ = samples[7*stride+8*len(dst)-1]
	for n := forwardVector(dst, samples, stride); n < len(dst); n++ {
		var rows [8][8]float32
		for y := range rows {
			for x, sample := range samples[y*stride+8*n:][:8] {
				for u := range 8 {
					rows[y][u] += float32(sample * cosines[x][u])
				}
			}
		}
		for i := range dst[n] {
			sum := float32(0)
			for y := range rows {
				sum += float32(rows[y][i%8] * cosines[y][i/8])
			}
			dst[n][i] = int16(math.RoundToEven(float64(sum)))
		}
	}
}

// A saturation has a bit for each pixel of a block that is pure white, or pure black.
type saturation struct{ white, black uint64 }

func markSaturated(blocks []saturation, rgba []byte, y int) {
	for x := saturatedVector(blocks, rgba, y); x < len(rgba)/4; x++ {
		switch binary.LittleEndian.Uint32(rgba[4*x:]) & 0xFFFFFF {
		case 0xFFFFFF:
			blocks[x/8].white |= 1 << (8*y + x%8)
		case 0:
			blocks[x/8].black |= 1 << (8*y + x%8)
		}
	}
}

// overshoot makes a block's white whiter and its black blacker.
// The decoder clips them, and with them the ringing that would have shown there.
func (s saturation) overshoot(b *dct.Block, levels float32) {
	var push [64]float32
	for i := range push {
		push[i] = float32(int(s.white>>i&1)-int(s.black>>i&1)) * levels
	}
	var change [1]dct.Block
	forward(change[:], push[:], 8)
	for i, c := range &change[0] {
		b[i] += c
	}
}
