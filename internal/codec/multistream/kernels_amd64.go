//go:build !purego

package multistream

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
	"github.com/jpegkit/jpegkit/quant"
)

func runVector(j *Job, t *Tables, rounds int) bool {
	if cpu.Vector {
		runKernel(j, t, rounds)
	}
	return cpu.Vector
}

func dequantizeVector(dst, src []dct.Block, dc []int16, p *Pick, t *quant.Table) bool {
	switch {
	case cpu.AVX512:
		dequantizeKernel512(&dst[0], &src[0], &dc[0], t, p.Count, p.ToStep, p.FromStep, int(p.DCOffset))
	case cpu.Vector:
		dequantizeKernel(&dst[0], &src[0], &dc[0], t, p.Count, p.ToStep, p.FromStep, int(p.DCOffset))
	}
	return cpu.Vector
}

//go:noescape
func runKernel(j *Job, t *Tables, rounds int)

//go:noescape
func dequantizeKernel(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int)

func hasKernels() bool { return cpu.Vector }

//go:noescape
func dequantizeKernel512(dst, src *dct.Block, dc *int16, t *quant.Table, n, toStep, fromStep, dcOffset int)
