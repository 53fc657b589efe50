//go:build !purego

package icc

func (r *matrixRows) hasKernel() bool { return r.curve != nil }

func (r *matrixRows) runKernel(dst, src *byte, n int) {
	splineKernel(dst, src, n, r.curve, &r.weights, srgbSpline())
}
