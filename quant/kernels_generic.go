//go:build !(amd64 || arm64) || purego

package quant

import "github.com/jpegkit/jpegkit/dct"

func quantizeVector(_, _ []dct.Block, _ *Quantizer) int { return 0 }
func dequantizeVector(_, _ []dct.Block, _ *Table) int   { return 0 }
