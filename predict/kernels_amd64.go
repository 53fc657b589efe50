//go:build !purego

package predict

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// runningSumVector does the first samples of runningSum, and returns their number.
func runningSumVector(row []uint16, differences []int16, first, mask uint16) int {
	n := len(row) &^ 15
	if !cpu.Vector || n == 0 {
		return 0
	}
	runningSumKernel(&row[0], &differences[0], n, uint64(first), uint64(mask))
	return n
}

//go:noescape
func runningSumKernel(row *uint16, differences *int16, n int, first, mask uint64)
