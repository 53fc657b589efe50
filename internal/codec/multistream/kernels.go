//go:build (amd64 || arm64) && !purego

package multistream

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

func hasKernels() bool { return cpu.Vector }

func runVector(j *Job, t *Tables, rounds int) bool {
	switch {
	case cpu.Vector && t.shifted:
		runShiftedKernel(j, t, rounds)
	case cpu.Vector:
		runKernel(j, t, rounds)
	}
	return cpu.Vector
}

func sumVector(m *laneMemory, t *Tables, from, to int) bool {
	if blocks := m.blocks[from:to]; cpu.Vector && len(blocks) > 0 {
		sumKernel(&blocks[0], &m.dc[from], &m.dc[0], &t.previous[from], &t.blocks[from].shift, len(blocks))
	}
	return cpu.Vector
}

//go:noescape
func sumKernel(blocks *dct.Block, dc, allDC *int16, previous *uint16, shifts *int32, n int)

//go:noescape
func runKernel(j *Job, t *Tables, rounds int)

//go:noescape
func runShiftedKernel(j *Job, t *Tables, rounds int)
