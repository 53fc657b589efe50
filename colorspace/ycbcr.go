package colorspace

import "encoding/binary"

// The colour matrix, with 16 fraction bits. Each row of it sums to exactly 1
// or 0, so gray stays gray.
const (
	yR, yG, yB    = 19595, 38470, 7471
	cbR, cbG, cbB = -11059, -21709, 32768
	crR, crG, crB = 32768, -27439, -5329
)

func luma(r, g, b int32) byte {
	return byte((yR*r + yG*g + yB*b + 1<<15) >> 16)
}

// chroma takes the sums of 1<<(shift-16) pixels. It rounds halves down, since
// pure blue and pure red come to 255.5.
func chroma(r, g, b int32, shift uint) (cb, cr byte) {
	offset := int32(128)<<shift + 1<<(shift-1) - 1
	return byte((cbR*r + cbG*g + cbB*b + offset) >> shift), byte((crR*r + crG*g + crB*b + offset) >> shift)
}

func pixel(row []byte, x int) (r, g, b int32) {
	p := row[4*x : 4*x+3]
	return int32(p[0]), int32(p[1]), int32(p[2])
}

// RGBAToYCbCr converts a row of len(y) pixels. Alpha is ignored; see [Flatten].
func RGBAToYCbCr(y, cb, cr, rgba []byte) {
	cb, cr, rgba = need("cb", cb, len(y)), need("cr", cr, len(y)), need("rgba", rgba, 4*len(y))
	for x := toYCbCrVector(y, cb, cr, rgba); x < len(y); x++ {
		r, g, b := pixel(rgba, x)
		y[x] = luma(r, g, b)
		cb[x], cr[x] = chroma(r, g, b, 16)
	}
}

// RGBAToGray converts a row of len(y) pixels to Y alone. Alpha is ignored.
func RGBAToGray(y, rgba []byte) {
	rgba = need("rgba", rgba, 4*len(y))
	for x := toGrayVector(y, rgba); x < len(y); x++ {
		y[x] = luma(pixel(rgba, x))
	}
}

// RGBAToYCbCr420 converts two rows of len(y0) pixels, and averages their chroma
// over squares of four into (len(y0)+1)/2 samples. It is faster than
// [RGBAToYCbCr] followed by [Downsample], and rounds once instead of twice.
// For the last row of an odd height, pass that row twice.
func RGBAToYCbCr420(y0, y1, cb, cr, rgba0, rgba1 []byte) {
	width := len(y0)
	y1, rgba0, rgba1 = need("y1", y1, width), need("rgba0", rgba0, 4*width), need("rgba1", rgba1, 4*width)
	cb, cr = need("cb", cb, (width+1)/2), need("cr", cr, (width+1)/2)
	for i := toYCbCr420Vector(y0, y1, cb, cr, rgba0, rgba1); i < len(cb); i++ {
		left, right := 2*i, min(2*i+1, width-1)
		r0, g0, b0 := pixel(rgba0, left)
		r1, g1, b1 := pixel(rgba0, right)
		y0[left], y0[right] = luma(r0, g0, b0), luma(r1, g1, b1)
		r2, g2, b2 := pixel(rgba1, left)
		r3, g3, b3 := pixel(rgba1, right)
		y1[left], y1[right] = luma(r2, g2, b2), luma(r3, g3, b3)
		cb[i], cr[i] = chroma(r0+r1+r2+r3, g0+g1+g2+g3, b0+b1+b2+b3, 18)
	}
}

// The inverse matrix: red and blue with 14 fraction bits, green with 15.
const (
	rCr, bCb = 22970, 29033
	gCb, gCr = -11277, -23401
)

// Without a kernel, the three channels are summed in one number. Each has 10 bits
// and is lifted by 256, so that bit 8 is set within range, and bit 9 above it.
// Green's 15 fraction bits lie below it; red and blue are rounded already.
const (
	redAt, blueAt, greenAt = 0, 16, 48
	eachChannel            = 1<<redAt | 1<<blueAt | 1<<greenAt
)

// chromaTerms has what each Cb, and each Cr, adds to such a sum.
var chromaTerms = func() (terms [2][256]int64) {
	for i := range 256 {
		c := int64(i) - 128
		terms[0][i] = (bCb*c+1<<13)>>14<<blueAt + gCb*c<<(greenAt-15) + 256*eachChannel
		terms[1][i] = (rCr*c+1<<13)>>14<<redAt + (gCr*c+1<<14)<<(greenAt-15)
	}
	return terms
}()

// YCbCrToRGBA converts a row of len(y) samples to opaque pixels. Colours
// outside the RGB cube are clipped.
func YCbCrToRGBA(rgba, y, cb, cr []byte) {
	cb, cr, rgba = need("cb", cb, len(y)), need("cr", cr, len(y)), need("rgba", rgba, 4*len(y))
	terms := &chromaTerms
	for x := toRGBAVector(rgba, y, cb, cr); uint(x) < uint(len(y)); x++ {
		sum := int64(y[x])*eachChannel + terms[0][cb[x]] + terms[1][cr[x]]
		if ^sum&(256*eachChannel) != 0 {
			within, above := sum>>8&eachChannel, sum>>9&eachChannel
			sum = sum&(255*within) | 255*above
		}
		binary.LittleEndian.PutUint32(rgba[4*x:4*x+4:4*x+4], uint32(sum)&0xFF00FF|uint32(sum>>(greenAt-8))&0xFF00|0xFF<<24)
	}
}
