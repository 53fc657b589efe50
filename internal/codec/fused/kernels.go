//go:build (amd64 || arm64) && !purego

package fused

import (
	"github.com/jpegkit/jpegkit/colorspace"
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
	"github.com/jpegkit/jpegkit/quant"
)

const hasKernels = true

// dequantizeVector does one block of each MCU.
func dequantizeVector(dst []dct.Block, src *dct.Block, dc *int16, p *Pick, t *quant.Table) bool {
	switch n := (len(dst) + p.Across - 1) / p.Across; {
	case cpu.AVX512:
		dequantizeKernel512(&dst[0], src, dc, t, n, p.Across, p.MCUBlocks, int(p.DCOffset))
	case cpu.Vector:
		dequantizeKernel(&dst[0], src, dc, t, n, p.Across, p.MCUBlocks, int(p.DCOffset))
	}
	return cpu.Vector
}

//go:noescape
func dequantizeKernel(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int)

// inverseVector does pairs of blocks, and returns how many blocks that was.
func (r *Run) inverseVector(dst []byte, stride int, p *Pick, t *Transform) int {
	pairs := p.Count / 2
	// At full size, the layers' kernels for AVX-512 are likely to be faster. They do as much for a smaller size, and these far less.
	if !cpu.Vector || cpu.AVX512 && t.Size == 8 || p.Across > 2 || pairs == 0 {
		return 0
	}
	src, dirty, second, step := &r.Blocks[p.From], &r.Dirty[p.From], p.index(1)-p.From, p.index(2)-p.From
	switch t.Size {
	case 8:
		inverse8Kernel(&dst[0], stride, src, dirty, second, step, pairs, &t.steps, int(p.DCOffset))
	case 4:
		inverse4Kernel(&dst[0], stride, src, dirty, second, step, pairs, &t.steps, int(p.DCOffset))
	case 2:
		inverse2Kernel(&dst[0], stride, src, dirty, second, step, pairs, &t.steps, int(p.DCOffset))
	default:
		return 0
	}
	return 2 * pairs
}

func toRGBAVector(rgba, y []byte, cb, cr *Chroma, bias int) bool {
	if !cpu.Vector || cpu.AVX512 { // whose kernels for the plain layers are twice as wide
		return false
	}
	toRGBAKernel(&rgba[0], &y[0], &cb.Near[0], &cb.Far[0], &cr.Near[0], &cr.Far[0], len(y), bias)
	if x := len(y) - 1; x%2 == 0 && !kernelWritesOddPixel {
		left := func(c *Chroma) []byte {
			column := func(i int) int { return 3*int(c.Near[i]) + int(c.Far[i]) }
			return []byte{byte((3*column(x/2) + column(x/2-1) + bias&0xFFFF) >> 4)}
		}
		colorspace.YCbCrToRGBA(rgba[4*x:], y[x:], left(cb), left(cr))
	}
	return true
}

//go:noescape
func inverse8Kernel(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func inverse4Kernel(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func inverse2Kernel(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func toRGBAKernel(rgba, y, cbNear, cbFar, crNear, crFar *byte, width, bias int)
