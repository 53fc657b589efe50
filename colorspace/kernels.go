//go:build (amd64 || arm64) && !purego

package colorspace

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// Each function here takes slices whose lengths were checked, and returns how
// many leading items a kernel has done. The Go loop in its caller does the rest.

func toYCbCrVector(y, cb, cr, rgba []byte) int {
	if !cpu.Vector || len(y) < 32 {
		return 0
	}
	if cpu.AVX512 && len(y) >= 64 {
		toYCbCrKernel512(&y[0], &cb[0], &cr[0], &rgba[0], len(y))
	} else {
		toYCbCrKernel(&y[0], &cb[0], &cr[0], &rgba[0], len(y))
	}
	return len(y)
}

func toGrayVector(y, rgba []byte) int {
	if !cpu.Vector || len(y) < 32 {
		return 0
	}
	toGrayKernel(&y[0], &rgba[0], len(y))
	return len(y)
}

func toYCbCr420Vector(y0, y1, cb, cr, rgba0, rgba1 []byte) int {
	n := len(y0) / 2
	if !cpu.Vector || n < 16 {
		return 0
	}
	if cpu.AVX512 && n >= 32 {
		toYCbCr420Kernel512(&y0[0], &y1[0], &cb[0], &cr[0], &rgba0[0], &rgba1[0], n)
	} else {
		toYCbCr420Kernel(&y0[0], &y1[0], &cb[0], &cr[0], &rgba0[0], &rgba1[0], n)
	}
	return n
}

func toRGBAVector(rgba, y, cb, cr []byte) int {
	if !cpu.Vector || len(y) < 16 {
		return 0
	}
	if cpu.AVX512 && len(y) >= 32 {
		toRGBAKernel512(&rgba[0], &y[0], &cb[0], &cr[0], len(y))
	} else {
		toRGBAKernel(&rgba[0], &y[0], &cb[0], &cr[0], len(y))
	}
	return len(y)
}

func flattenVector(dst, src []byte, full uint32, back [3]uint32) int {
	n := len(dst) / 4
	if !cpu.Vector || n < 8 {
		return 0
	}
	background := uint64(back[0]) | uint64(back[1])<<16 | uint64(back[2])<<32
	flattenKernel(&dst[0], &src[0], n, background, uint64(full)*0x0001000100010001)
	return n
}

func averageVector(dst, top, bottom []byte, h int) int {
	n := len(top) / h &^ 1
	if !cpu.Vector || n < 16 {
		return 0
	}
	switch h {
	case 1:
		average1Kernel(&dst[0], &top[0], &bottom[0], n)
	case 2:
		average2Kernel(&dst[0], &top[0], &bottom[0], n)
	case 4:
		average4Kernel(&dst[0], &top[0], &bottom[0], n)
	default:
		return 0
	}
	return n
}

func interpolateVector(dst, near, far []byte, left, right int) int {
	n := len(dst) / 2
	if !cpu.Vector || n < 16 {
		return 0
	}
	if cpu.AVX512 && n >= 32 {
		interpolateKernel512(&dst[0], &near[0], &far[0], n, left, right)
	} else {
		interpolateKernel(&dst[0], &near[0], &far[0], n, left, right)
	}
	return n
}

func blendVector(dst, near, far []byte, bias int) int {
	if !cpu.Vector || len(dst) < 16 {
		return 0
	}
	blendKernel(&dst[0], &near[0], &far[0], len(dst), bias)
	return len(dst)
}

//go:noescape
func toYCbCrKernel(y, cb, cr, rgba *byte, n int)

//go:noescape
func toGrayKernel(y, rgba *byte, n int)

//go:noescape
func toYCbCr420Kernel(y0, y1, cb, cr, rgba0, rgba1 *byte, n int)

//go:noescape
func toRGBAKernel(rgba, y, cb, cr *byte, n int)

//go:noescape
func flattenKernel(dst, src *byte, n int, background, premultiplied uint64)

//go:noescape
func average1Kernel(dst, top, bottom *byte, n int)

//go:noescape
func average2Kernel(dst, top, bottom *byte, n int)

//go:noescape
func average4Kernel(dst, top, bottom *byte, n int)

//go:noescape
func interpolateKernel(dst, near, far *byte, n, left, right int)

//go:noescape
func blendKernel(dst, near, far *byte, n, bias int)
