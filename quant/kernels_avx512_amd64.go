//go:build !purego

package quant

import "github.com/jpegkit/jpegkit/dct"

//go:noescape
func quantizeKernel512(dst, src *dct.Block, n int, q *Quantizer)

//go:noescape
func dequantizeKernel512(dst, src *dct.Block, n int, t *Table)
