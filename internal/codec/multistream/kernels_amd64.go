//go:build !purego

package multistream

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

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

//go:noescape
func runKernel(j *Job, t *Tables, rounds int)

//go:noescape
func runShiftedKernel(j *Job, t *Tables, rounds int)
