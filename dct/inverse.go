package dct

// Inverse transforms blocks of dequantized coefficients, with no [Gain], into
// samples side by side in the eight rows that start at dst[0], dst[stride] and
// so on. It adds 128 and clips to 0..255. Its accuracy meets IEEE 1180.
// These are the IDCT of T.81 A.3.3 and the level shift of A.3.1.
func Inverse(dst []byte, stride int, src []Block) { InverseScaled(dst, stride, src, 8) }

// InverseScaled is like [Inverse], but shrinks each block to size x size samples,
// for a size of 8, 4, 2 or 1. Each sample is the mean of those that it replaces.
// They are never computed: the cosines are averaged instead.
func InverseScaled(dst []byte, stride int, src []Block, size int) {
	if size != 8 && size != 4 && size != 2 && size != 1 {
		panic("dct: a block shrinks to a size of 8, 4, 2 or 1")
	}
	if len(src) == 0 {
		return
	}
	checkExtent(len(dst), stride, size*len(src), size)
	if size == 1 {
		blockMeans(dst, src)
		return
	}
	for i := inverseVector(dst, stride, src, size); i < len(src); i++ {
		if size < 8 {
			shrinkBlock(dst[size*i:], stride, &src[i], size)
		} else if !inversePaired(dst[8*i:], stride, &src[i]) {
			inverseBlock(dst[8*i:], stride, &src[i])
		}
	}
}

// blockMeans writes one sample for each block: DC is 8 times the mean.
func blockMeans(dst []byte, src []Block) {
	dst = dst[:len(src)]
	for i := range dst {
		mean := (int32(src[i][0]) + 128<<3 + 4) >> 3
		if uint32(mean) > 255 {
			mean = min(max(mean, 0), 255)
		}
		dst[i] = byte(mean)
	}
}

// The pass down the columns keeps 2 of its 13 fraction bits, in 16 bits. The
// pass along the rows drops all 15, and the two passes' gain of 8. Only corrupt
// data overflows, and then wraps and saturates just as the vector units do.
func afterColumns(v int32) int32 { return min(max((v+1<<10)>>11, -32768), 32767) }
func afterRows(v int32) byte     { return byte(min(max((v+128<<18+1<<17)>>18, 0), 255)) }

// even multiplies frequencies 0, 2, 4 and 6 by their half of the DCT matrix.
func even(f0, f2, f4, f6 int32) (int32, int32, int32, int32) {
	outer, inner := w4*(f0+f4), w4*(f0-f4)
	a, b := w2*f2+w6*f6, w6*f2-w2a*f6
	return outer + a, inner + b, inner - b, outer - a
}

// inverseBlock uses the mirror symmetry of the cosines: sample x is the even
// part plus the odd part, and sample 7-x is the even part minus it.
func inverseBlock(dst []byte, stride int, b *Block) {
	var t [64]int32
	for u := range 8 {
		f := func(v int) int32 { return int32(b[8*v+u]) }
		if f(1)|f(2)|f(3)|f(4)|f(5)|f(6)|f(7) == 0 {
			flat := afterColumns(w4 * f(0))
			t[u], t[8+u], t[16+u], t[24+u], t[32+u], t[40+u], t[48+u], t[56+u] = flat, flat, flat, flat, flat, flat, flat, flat
			continue
		}
		e0, e1, e2, e3 := even(f(0), f(2), f(4), f(6))
		o0, o1, o2, o3 := odd(f(1), f(3), f(5), f(7))
		t[u], t[56+u] = afterColumns(e0+o0), afterColumns(e0-o0)
		t[8+u], t[48+u] = afterColumns(e1+o1), afterColumns(e1-o1)
		t[16+u], t[40+u] = afterColumns(e2+o2), afterColumns(e2-o2)
		t[24+u], t[32+u] = afterColumns(e3+o3), afterColumns(e3-o3)
	}
	for y := range 8 {
		f, out := (*[8]int32)(t[8*y:]), (*[8]byte)(dst[y*stride:])
		e0, e1, e2, e3 := even(f[0], f[2], f[4], f[6])
		o0, o1, o2, o3 := odd(f[1], f[3], f[5], f[7])
		out[0], out[7] = afterRows(e0+o0), afterRows(e0-o0)
		out[1], out[6] = afterRows(e1+o1), afterRows(e1-o1)
		out[2], out[5] = afterRows(e2+o2), afterRows(e2-o2)
		out[3], out[4] = afterRows(e3+o3), afterRows(e3-o3)
	}
}

// shrunk[size/4][x][u] is the mean weight of frequency u in the samples that
// become sample x, for the left half of a block of size 2 or 4.
var shrunk = func() (w [2][2][8]int32) {
	for u := range 8 {
		var unit [8]int32
		unit[u] = 1
		e0, e1, e2, e3 := even(unit[0], unit[2], unit[4], unit[6])
		o0, o1, o2, o3 := odd(unit[1], unit[3], unit[5], unit[7])
		outer, inner := e0+o0+e1+o1, e2+o2+e3+o3
		w[0][0][u], w[1][0][u], w[1][1][u] = (outer+inner)/4, outer/2, inner/2
	}
	return w
}()

func shrinkBlock(dst []byte, stride int, b *Block, size int) {
	parts := func(f, w *[8]int32) (even, odd int32) {
		return f[0]*w[0] + f[2]*w[2] + f[4]*w[4] + f[6]*w[6], f[1]*w[1] + f[3]*w[3] + f[5]*w[5] + f[7]*w[7]
	}
	weights := shrunk[size/4][:size/2]
	var t [4][8]int32
	for u := range 8 {
		var column [8]int32
		for v := range column {
			column[v] = int32(b[8*v+u])
		}
		for y := range weights {
			e, o := parts(&column, &weights[y])
			t[y][u], t[size-1-y][u] = afterColumns(e+o), afterColumns(e-o)
		}
	}
	for y := range size {
		for x := range weights {
			e, o := parts(&t[y], &weights[x])
			dst[y*stride+x], dst[y*stride+size-1-x] = afterRows(e+o), afterRows(e-o)
		}
	}
}
