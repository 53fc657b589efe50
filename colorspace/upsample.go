package colorspace

import "encoding/binary"

// Upsample writes row y of src enlarged h x v times into dst, which sets the
// width. It gives libjpeg's samples: 2x1, 1x2 and 2x2 are interpolated, each
// output taking 3/4 of the nearest sample and 1/4 of the next along an axis.
// Other factors, and rows of under three samples to be widened, are replicated.
func Upsample(dst []byte, src Plane, y, h, v int) {
	checkFactors(h, v)
	near := src.Row(y / v)
	far := near
	if v == 2 {
		far = src.Row(min(max(y/2+y&1*2-1, 0), src.Height-1))
	}
	switch {
	case h == 1 && v == 2:
		blend(dst, need("a row of src", near, len(dst)), far[:len(dst)], 1+y&1)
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
	checkFactors(n, 1)
	src = need("src", src, (len(dst)+n-1)/n)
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

// Without a kernel, four sums are made at once, in the 16-bit words of one number.
const (
	eachWord  = 0x0001000100010001
	evenBytes = 0xFF * eachWord
	evenWords = 0x0000FFFF0000FFFF
)

// weighEven returns 3*near + far for bytes 0, 2, 4 and 6.
func weighEven(near, far uint64) uint64 { return 3*(near&evenBytes) + far&evenBytes }

// interpolateWords fills eight of widen's gaps at a time, and returns how many it has done.
func interpolateWords(dst, near, far []byte, left, right int) int {
	leftBias, rightBias := uint64(left)*eachWord, uint64(right)*eachWord
	between := func(a, b uint64) uint64 { return (3*a+b+rightBias)>>4&evenBytes | (a+3*b+leftBias)<<4&^evenBytes }
	i := 0
	for ; 2*i+16 <= len(dst); i += 8 {
		n, f, out := (*[9]byte)(near[i:i+9]), (*[9]byte)(far[i:i+9]), (*[16]byte)(dst[2*i:2*i+16])
		nextN, nextF := binary.LittleEndian.Uint64(n[1:]), binary.LittleEndian.Uint64(f[1:])
		middle := weighEven(nextN, nextF)
		even := between(weighEven(binary.LittleEndian.Uint64(n[:]), binary.LittleEndian.Uint64(f[:])), middle)
		odd := between(middle, weighEven(nextN>>8, nextF>>8))
		a, b := even&evenWords|odd<<16&^evenWords, even>>16&evenWords|odd&^evenWords // gaps 0 1 4 5, and 2 3 6 7
		binary.LittleEndian.PutUint64(out[:], a&0xFFFFFFFF|b<<32)
		binary.LittleEndian.PutUint64(out[8:], a>>32|b&^0xFFFFFFFF)
	}
	return i
}

func blend(dst, near, far []byte, bias int) {
	x := blendVector(dst, near, far, bias)
	for round := uint64(bias) * eachWord; x+8 <= len(dst); x += 8 {
		a, b := binary.LittleEndian.Uint64(near[x:]), binary.LittleEndian.Uint64(far[x:])
		even, odd := weighEven(a, b)+round, weighEven(a>>8, b>>8)+round
		binary.LittleEndian.PutUint64(dst[x:], even>>2&evenBytes|odd<<6&^evenBytes)
	}
	for ; x < len(dst); x++ {
		dst[x] = byte((3*int(near[x]) + int(far[x]) + bias) >> 2)
	}
}

// widen doubles a row. Each sample gives a left and a right output, whose sums
// have 4 fraction bits and are rounded by the two biases.
func widen(dst, near, far []byte, left, right int) {
	if len(dst) == 0 {
		return
	}
	need("a row of src", near, (len(dst)+1)/2)
	column := func(i int) int { return 3*int(near[i]) + int(far[i]) }
	gaps := min((len(dst)-1)/2, len(near)-1)
	between := dst[1 : 1+2*gaps] // two outputs between each two samples
	done := interpolateVector(between, near, far, left, right)
	if done == 0 {
		done = interpolateWords(between, near, far, left, right)
	}
	for i := done; i < gaps; i++ {
		a, b := column(i), column(i+1)
		between[2*i], between[2*i+1] = byte((3*a+b+right)>>4), byte((a+3*b+left)>>4)
	}
	dst[0] = byte((4*column(0) + left) >> 4)
	if last := (len(dst) - 1) / 2; len(dst)&1 == 0 || last > gaps {
		dst[len(dst)-1] = byte((3*column(last) + column(min(last+1, len(near)-1)) + right) >> 4)
	}
}
