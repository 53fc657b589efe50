//go:build !purego

package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

const kernelWritesOddPixel = true

//go:noescape
func dequantizeKernel512(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int)

// inverseKernels512 take an even number of pairs.
var inverseKernels512 = [9]inverseKernel{2: inverse2Kernel512, 4: inverse4Kernel512, 8: inverse8Kernel512}

//go:noescape
func inverse8Kernel512(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func inverse4Kernel512(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func inverse2Kernel512(dst *byte, stride int, src *dct.Block, dirty *uint8, second, step, pairs int, steps *[8][2][8]uint16, dcOffset int)

//go:noescape
func toRGBAKernel512(rgba, y, cbNear, cbFar, crNear, crFar *byte, width, bias int)
