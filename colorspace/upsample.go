package colorspace

import "encoding/binary"

// Upsample writes row y of src enlarged h x v times into dst, which sets the
// width. It gives libjpeg's samples: 2x1, 1x2 and 2x2 are interpolated, each
// output taking 3/4 of the nearest sample and 1/4 of the next along an axis.
// Other factors, and rows of under three samples to be widened, are replicated.
func Upsample(dst []byte, src Plane, y, h, v int) {
	near := src.Row(y / v)
	far := near
	if v == 2 {
		far = src.Row(min(max(y/2+y&1*2-1, 0), src.Height-1))
	}
	switch {
	case h == 1 && v == 2:
		blend(dst, need(near, len(dst)), need(far, len(dst)), 1+y&1)
	case h == 2 && v == 1 && src.Width > 2:
		widen(dst, near, far, 4, 8)
	case h == 2 && v == 2 && src.Width > 2:
		widen(dst, near, far, 8, 7)
	default:
		Replicate(dst, near, h)
	}
}

// Replicate fills dst with each sample of src, n times over.
func Replicate(dst, src []byte, n int) {
	src = need(src, (len(dst)+n-1)/n)
	switch n {
	case 1:
		copy(dst, src)
		return
	case 2:
		for ; len(dst) >= 8 && len(src) >= 4; dst, src = dst[8:], src[4:] {
			v := uint64(binary.LittleEndian.Uint32(src))
			v = (v | v<<16) & 0x0000FFFF0000FFFF
			binary.LittleEndian.PutUint64(dst, (v|v<<8)&0x00FF00FF00FF00FF*0x0101)
		}
	case 4:
		for ; len(dst) >= 8 && len(src) >= 2; dst, src = dst[8:], src[2:] {
			binary.LittleEndian.PutUint64(dst, (uint64(src[0])|uint64(src[1])<<32)*0x01010101)
		}
	}
	for phase := range n {
		for x, i := phase, 0; x < len(dst); x, i = x+n, i+1 {
			dst[x] = src[i]
		}
	}
}

func blend(dst, near, far []byte, bias int) {
	for x := blendVector(dst, near, far, bias); x < len(dst); x++ {
		dst[x] = byte((3*int(near[x]) + int(far[x]) + bias) >> 2)
	}
}

// widen doubles a row. Each sample gives a left and a right output, whose sums
// have 4 fraction bits and are rounded by the two biases.
func widen(dst, near, far []byte, left, right int) {
	if len(dst) == 0 {
		return
	}
	column := func(i int) int { return 3*int(near[i]) + int(far[i]) }
	gaps := min((len(dst)-1)/2, len(near)-1)
	between := dst[1 : 1+2*gaps] // two outputs between each two samples
	for i := interpolateVector(between, near, far, left, right); i < gaps; i++ {
		a, b := column(i), column(i+1)
		between[2*i], between[2*i+1] = byte((3*a+b+right)>>4), byte((a+3*b+left)>>4)
	}
	dst[0] = byte((4*column(0) + left) >> 4)
	if last := (len(dst) - 1) / 2; len(dst)&1 == 0 || last > gaps {
		dst[len(dst)-1] = byte((3*column(last) + column(min(last+1, len(near)-1)) + right) >> 4)
	}
}
