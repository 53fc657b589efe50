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

// An inverseKernel takes pairs of blocks, whose second and whose next pair lie so many blocks on.
type inverseKernel func(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

// inverseKernels are by size.
var inverseKernels = [9]inverseKernel{2: inverse2Kernel, 4: inverse4Kernel, 8: inverse8Kernel}

// inverseVector does pairs of blocks, and returns how many blocks that was.
func (r *Run) inverseVector(dst []byte, stride int, p *Pick, t *Transform) (done int) {
	if !cpu.Vector || p.Across > 2 || inverseKernels[t.Size] == nil {
		return 0
	}
	second, step := p.index(1)-p.From, p.index(2)-p.From
	do := func(kernel inverseKernel, pairs int) {
		if from := p.From + done/2*step; pairs > 0 {
			kernel(&dst[done*t.Size], stride, &r.Blocks[from], &r.Dirty[from], second, step, pairs, &t.steps, int(p.DCOffset))
			done += 2 * pairs
		}
	}
	if cpu.AVX512 {
		do(inverseKernels512[t.Size], p.Count/4*2)
	}
	do(inverseKernels[t.Size], (p.Count-done)/2)
	return done
}

func toRGBAVector(rgba, y []byte, cb, cr *Chroma, bias int) bool {
	switch {
	case cpu.AVX512 && len(y) >= leastWidth512:
		toRGBAKernel512(&rgba[0], &y[0], &cb.Near[0], &cb.Far[0], &cr.Near[0], &cr.Far[0], len(y), bias)
	case cpu.Vector:
		toRGBAKernel(&rgba[0], &y[0], &cb.Near[0], &cb.Far[0], &cr.Near[0], &cr.Far[0], len(y), bias)
	default:
		return false
	}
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
