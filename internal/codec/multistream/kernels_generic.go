//go:build !amd64 || purego

package multistream

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/quant"
)

func runVector(*Job, *Tables, int) bool { return false }

func dequantizeVector(_, _ []dct.Block, _ []int16, _ *Pick, _ *quant.Table) bool { return false }

func hasKernels() bool { return false }
