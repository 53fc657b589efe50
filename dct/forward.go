package dct

// Forward transforms len(dst) blocks that lie side by side in the eight rows
// that start at src[0], src[stride] and so on. It subtracts 128 from each
// sample first. The coefficients come out multiplied by [Gain].
// These are the level shift of T.81 A.3.1 and the FDCT of A.3.3.
func Forward(dst []Block, src []byte, stride int) {
	if len(dst) == 0 {
		return
	}
	checkExtent(len(src), stride, 8*len(dst), 8)
	for i := forwardVector(dst, src, stride); i < len(dst); i++ {
		forwardBlock(&dst[i], src[8*i:], stride)
	}
}

// forwardBlock transforms rows and then columns. Each pass folds its eight
// values in the middle: even frequencies see only the sums, odd ones only the
// differences.
//
// Each pass has a gain of sqrt(8). The first keeps 2 of its 13 fraction bits,
// which makes at most 128*8*4 = 4096, so that eight of them add up in 16 bits.
func forwardBlock(dst *Block, src []byte, stride int) {
	var rows [64]int32
	for y := range 8 {
		in, out := (*[8]byte)(src[y*stride:]), (*[8]int32)(rows[8*y:])
		s0, d0 := fold(int32(in[0]), int32(in[7]))
		s1, d1 := fold(int32(in[1]), int32(in[6]))
		s2, d2 := fold(int32(in[2]), int32(in[5]))
		s3, d3 := fold(int32(in[3]), int32(in[4]))
		const half, shift = 1 << 10, 11
		out[0] = (s0 + s1 + s2 + s3 - 8*128) << 2
		out[4] = (s0 - s1 - s2 + s3) << 2
		out[2] = (w2*(s0-s3) + w6*(s1-s2) + half) >> shift
		out[6] = (w6*(s0-s3) - w2a*(s1-s2) + half) >> shift
		f1, f3, f5, f7 := odd(d0, d1, d2, d3)
		out[1], out[3], out[5], out[7] = (f1+half)>>shift, (f3+half)>>shift, (f5+half)>>shift, (f7+half)>>shift
	}
	for u := range 8 {
		s0, d0 := fold(rows[u], rows[56+u])
		s1, d1 := fold(rows[8+u], rows[48+u])
		s2, d2 := fold(rows[16+u], rows[40+u])
		s3, d3 := fold(rows[24+u], rows[32+u])
		descale := func(v int32) int16 { return int16((v + 1<<14) >> 15) }
		dst[u] = descale(w4 * (s0 + s1 + s2 + s3))
		dst[32+u] = descale(w4 * (s0 - s1 - s2 + s3))
		dst[16+u] = descale(w2*(s0-s3) + w6*(s1-s2))
		dst[48+u] = descale(w6*(s0-s3) - w2a*(s1-s2))
		f1, f3, f5, f7 := odd(d0, d1, d2, d3)
		dst[8+u], dst[24+u], dst[40+u], dst[56+u] = descale(f1), descale(f3), descale(f5), descale(f7)
	}
}

func fold(a, b int32) (sum, difference int32) { return a + b, a - b }
