package dct

// Samples of 12 bits are rare, so their transforms are plain products with the DCT
// matrix (T.81 A.3.3), in 64 bits and with a single rounding. Their coefficients
// have no [Gain]: they reach 16384 as it is.

// deepMatrix[u][x] is C(u)/2 cos((2x+1)u pi/16), with 20 fraction bits.
var deepMatrix = func() (m [8][8]int64) {
	halfCosines := [9]int64{370728, 514214, 484379, 435930, 370728, 291279, 200636, 102284, 0} // of k pi/16; the first has C(0)
	for u := range m {
		for x := range m[u] {
			k := (2*x + 1) * u % 32
			k = min(k, 32-k)
			m[u][x] = halfCosines[min(k, 16-k)]
			if k > 8 {
				m[u][x] = -m[u][x]
			}
		}
	}
	return m
}()

func checkDeepExtent(samples []uint16, stride, blocks int) {
	if blocks > 0 {
		checkExtent(len(samples), stride, 8*blocks, 8)
	}
}

// Forward12 is [Forward] for samples of 12 bits. It subtracts 2048 from each, and its coefficients have no [Gain].
func Forward12(dst []Block, src []uint16, stride int) {
	checkDeepExtent(src, stride, len(dst))
	for i := range dst {
		var rows [8][8]int64
		for y := range 8 {
			for x, sample := range (*[8]uint16)(src[y*stride+8*i:]) {
				for u := range 8 {
					rows[y][u] += (int64(min(sample, 4095)) - 2048) * deepMatrix[u][x]
				}
			}
		}
		for k := range dst[i] {
			sum := int64(1) << 39
			for y := range 8 {
				sum += rows[y][k%8] * deepMatrix[k/8][y]
			}
			dst[i][k] = int16(sum >> 40)
		}
	}
}

// Inverse12 is [Inverse] for samples of 12 bits. It adds 2048 and clips to 0..4095.
func Inverse12(dst []uint16, stride int, src []Block) {
	checkDeepExtent(dst, stride, len(src))
	for i := range src {
		if dc := src[i][0]; src[i] == (Block{dc}) {
			v := deepSample(int64(dc) * deepMatrix[0][0] * deepMatrix[0][0])
			for y := range 8 {
				*(*[8]uint16)(dst[y*stride+8*i:]) = [8]uint16{v, v, v, v, v, v, v, v}
			}
			continue
		}
		var rows [8][8]int64
		used := 0 // vertical frequencies
		for k, c := range &src[i] {
			for x := 0; x < 8 && c != 0; x++ {
				rows[k/8][x] += int64(c) * deepMatrix[k%8][x]
				used = k/8 + 1
			}
		}
		for y := range 8 {
			var sums [8]int64
			for v := range used {
				for x := range sums {
					sums[x] += rows[v][x] * deepMatrix[v][y]
				}
			}
			out := (*[8]uint16)(dst[y*stride+8*i:])
			for x, sum := range sums {
				out[x] = deepSample(sum)
			}
		}
	}
}

// deepSample rounds a sum with 40 fraction bits, and undoes the level shift (T.81 A.3.1).
func deepSample(sum int64) uint16 { return uint16(min(max((sum+1<<39)>>40+2048, 0), 4095)) }
