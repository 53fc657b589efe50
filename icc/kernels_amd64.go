//go:build !purego

package icc

func (r *matrixRows) hasKernel() bool { return true }

func (r *matrixRows) runKernel(dst, src *byte, n int) {
	if r.curve != nil {
		splineKernel(dst, src, n, r.curve, &r.weights, srgbSpline())
	} else {
		tableKernel(dst, src, n, &r.light, &r.weights, srgbSpline())
	}
}

//go:noescape
func tableKernel(dst, src *byte, n int, decode *[3][256]int16, weights *[3][3]int16, encode *spline)
