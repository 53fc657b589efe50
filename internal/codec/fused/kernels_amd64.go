//go:build !purego

package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

const kernelWritesOddPixel = true

//go:noescape
func dequantizeKernel512(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int)
