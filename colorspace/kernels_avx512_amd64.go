//go:build !purego

package colorspace

//go:noescape
func toYCbCrKernel512(y, cb, cr, rgba *byte, n int)

//go:noescape
func toYCbCr420Kernel512(y0, y1, cb, cr, rgba0, rgba1 *byte, n int)

//go:noescape
func toRGBAKernel512(rgba, y, cb, cr *byte, n int)

//go:noescape
func interpolateKernel512(dst, near, far *byte, n, left, right int)
