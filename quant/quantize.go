package quant

import (
	"fmt"
	"math/bits"

	"github.com/jpegkit/jpegkit/dct"
)

// A Quantizer divides by a table's steps. It holds them as reciprocals, since
// vector units cannot divide integers. Make one with [NewQuantizer]: the zero
// value turns every coefficient into 0.
type Quantizer struct {
	// x/d rounds to (x + half) * reciprocal >> 16 * scale >> 16. The reciprocal
	// of d is rounded up to 16 significant bits, which is exact for x + half < 1<<15.
	half, reciprocal, scale [64]uint16
}

// NewQuantizer prepares a table. A step of 0 counts as 1.
func NewQuantizer(t *Table) Quantizer {
	var q Quantizer
	for i, step := range t {
		// No coefficient exceeds 1024, so all steps beyond 2048 give zero alike.
		d := dct.Gain * uint32(min(max(step, 1), 2049))
		log := bits.Len32(d - 1)
		q.half[i] = uint16(d / 2)
		q.reciprocal[i] = uint16((1<<(15+log) + d - 1) / d)
		q.scale[i] = 1 << (17 - log)
	}
	return q
}

// Quantize takes blocks from [dct.Forward], removes their [dct.Gain], divides
// them by the steps, and rounds halves away from zero. dst may be src.
func (q *Quantizer) Quantize(dst, src []dct.Block) {
	dst = roomFor(src, dst)
	for i := quantizeVector(dst, src, q); i < len(src); i++ {
		out := &dst[i]
		for k, c := range &src[i] {
			sign := c >> 15
			m := uint32(uint16((c^sign)-sign) + q.half[k])
			m = m * uint32(q.reciprocal[k]) >> 16 * uint32(q.scale[k]) >> 16
			out[k] = (int16(m) ^ sign) - sign
		}
	}
}

// Dequantize multiplies blocks by the steps, which gives coefficients on the
// standard's scale, with no gain. dst may be src. Products wrap round at 16
// bits, which only corrupt data reaches.
func Dequantize(dst, src []dct.Block, t *Table) {
	dst = roomFor(src, dst)
	for i := dequantizeVector(dst, src, t); i < len(src); i++ {
		in, out := &src[i], &dst[i]
		for k := 0; k < 61; k += 4 { // unrolled, since the loop costs as much as a product
			out[k], out[k+1] = in[k]*int16(t[k]), in[k+1]*int16(t[k+1])
			out[k+2], out[k+3] = in[k+2]*int16(t[k+2]), in[k+3]*int16(t[k+3])
		}
	}
}

// roomFor returns as much of dst as src fills. Unlike slicing, it does not reach into spare capacity.
func roomFor(src, dst []dct.Block) []dct.Block {
	if len(dst) < len(src) {
		panic(shortDst{len(dst), len(src)})
	}
	return dst[:len(src)]
}

// A shortDst makes its text only when it is printed, so that roomFor is inlined.
type shortDst struct{ has, needs int }

func (e shortDst) Error() string {
	return fmt.Sprintf("quant: dst has %d blocks, and src has %d", e.has, e.needs)
}
