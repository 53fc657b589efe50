//go:build !purego

package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

const kernelWritesOddPixel = false

// NEON has one width.
func dequantizeKernel512(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int) {
	dequantizeKernel(dst, src, dc, t, n, toStep, fromStep, dcOffset)
}
