//go:build (amd64 || arm64) && !purego

package resize

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// Each function here takes slices whose lengths were checked, and reports whether
// a kernel has done the work. If not, the Go loop in its caller does it.

func sumDownVector(dst []int16, rows [][]byte, weights []int16, shift int) bool {
	if !cpu.Vector || len(dst) < 64 {
		return false
	}
	if cpu.AVX512 && len(dst) >= 128 {
		sumDownKernel512(&dst[0], &rows[0], &weights[0], len(rows), len(dst), shift)
	} else {
		sumDownKernel(&dst[0], &rows[0], &weights[0], len(rows), len(dst), shift)
	}
	return true
}

func sumAcrossVector(dst []byte, columns []int16, a *Axis, shift int) bool {
	if !cpu.Vector {
		return false
	}
	whole := len(dst) - len(dst)%groupOutputs
	if done := sumBatches(dst, columns, a, shift); done < whole {
		sumGroups(dst[done:whole], columns, a, done, shift)
	}
	if whole < len(dst) {
		var last [groupOutputs]byte
		sumGroups(last[:], columns, a, whole, shift)
		copy(dst[whole:], last[:])
	}
	return true
}

// sumBatches writes the outputs that the 512-bit kernels can, and returns how many.
func sumBatches(dst []byte, columns []int16, a *Axis, shift int) int {
	batches := len(dst) / batchOutputs
	switch {
	case cpu.AVX512 && len(a.woven) > 0:
		sumWovenKernel512(&dst[0], &columns[0], &a.firsts[0], &a.woven[0][0][0], batches, shift, len(a.woven)/batches)
	case cpu.AVX512 && batches > 0 && a.chunks == 3:
		sumAcross24Kernel512(&dst[0], &columns[0], &a.firsts[0], &a.short[0], batches, shift)
	default:
		return 0
	}
	return batches * batchOutputs
}

// sumGroups writes whole groups of outputs, from output i on.
func sumGroups(dst []byte, columns []int16, a *Axis, i, shift int) {
	firsts, weights, groups := &a.firsts[i], &a.short[a.shortAt(i)], len(dst)/groupOutputs
	switch a.chunks {
	case 1:
		sumAcross8Kernel(&dst[0], &columns[0], firsts, weights, groups, shift)
	case 2:
		sumAcross16Kernel(&dst[0], &columns[0], firsts, weights, groups, shift)
	default:
		sumAcrossKernel(&dst[0], &columns[0], firsts, weights, groups, shift, a.chunks)
	}
}

func splitVector(c0, c1, c2, c3, pixels []byte) bool {
	if !cpu.Vector || len(c0) < 16 {
		return false
	}
	splitKernel(&c0[0], &c1[0], &c2[0], &c3[0], &pixels[0], len(c0))
	return true
}

//go:noescape
func splitKernel(c0, c1, c2, c3, pixels *byte, n int)

//go:noescape
func sumDownKernel(dst *int16, rows *[]byte, weights *int16, taps, n, shift int)

//go:noescape
func sumAcross8Kernel(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift int)

//go:noescape
func sumAcross16Kernel(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift int)

//go:noescape
func sumAcrossKernel(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift, chunks int)
