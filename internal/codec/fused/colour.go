package fused

// Chroma is the rows of Cb or Cr from which a row of pixels is interpolated. They have half as many samples.
type Chroma struct {
	Near []byte
	Far  []byte // nil if chroma has as many rows as luma
}

// The biases round the two pixels of a chroma sample as colorspace.Upsample does.
const (
	bias420 = 8 | 7<<16
	bias422 = 4 | 8<<16
)

const leastWidth, leastWidth512 = 36, 68 // that the kernels take

// ToRGBA converts a row of len(y) pixels, and doubles their chroma on the way. It
// reports false, and writes nothing, where it has no kernel.
func ToRGBA(rgba, y []byte, cb, cr Chroma) bool {
	bias := bias420
	if cb.Far == nil {
		cb.Far, cr.Far, bias = cb.Near, cr.Near, bias422
	}
	if len(rgba) < 4*len(y) || 2*min(len(cb.Near), len(cb.Far), len(cr.Near), len(cr.Far)) < len(y) {
		panic("fused: a row is too short")
	}
	return hasKernels && len(y) >= leastWidth && toRGBAVector(rgba, y, &cb, &cr, bias)
}
