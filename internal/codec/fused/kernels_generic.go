//go:build !(amd64 || arm64) || purego

package fused

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

const hasKernels = false

func dequantizeVector([]dct.Block, *dct.Block, *int16, *Pick, *quant.Table) bool { return false }

func (*Run) inverseVector([]byte, int, *Pick, *Transform) int { return 0 }

func toRGBAVector(_, _ []byte, _, _ *Chroma, _ int) bool { return false }
