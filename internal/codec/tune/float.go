package tune

import (
	"math"
	"unsafe"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

var zigzag = &mcu.Zigzag

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// log2 is within 0.002, and exact at powers of two. v must be positive.
func log2(v float32) float32 {
	bits := math.Float32bits(v)
	m := math.Float32frombits(bits&0x7FFFFF|0x3F800000) - 1
	return float32(int32(bits>>23)-127) + m + float32(m*(1-m)*(0.4209-float32(0.1564*m)))
}

// exp2 is within 0.02%, for v from -100 to 100.
func exp2(v float32) float32 {
	v = min(max(v, -100), 100) + 127
	whole := int32(v)
	m := v - float32(whole)
	return float32(math.Float32frombits(uint32(whole)<<23) * (1 + m - float32(m*(1-m)*(0.3046+float32(0.0782*m)))))
}

// interpolate is linear between points, and level beyond them.
func interpolate(xs, ys []float32, x float32) float32 {
	for i := 1; i < len(xs); i++ {
		if x <= xs[i] {
			return ys[i-1] + float32((ys[i]-ys[i-1])*(max(x-xs[i-1], 0)/(xs[i]-xs[i-1])))
		}
	}
	return ys[len(ys)-1]
}

// sampling returns a step between rows, such that about n blocks are visited.
// It is odd, so as not to fall into step with MCUs.
func sampling(blocks, n int) int { return blocks/n | 1 }

// getFloats and putFloats are pages.Get and pages.Put for floats.
func getFloats(n int) []float32 {
	memory := pages.Get[byte](4 * n)
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(memory))), cap(memory)/4)[:n]
}

func putFloats(s []float32) {
	pages.Put(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), 4*cap(s)))
}
