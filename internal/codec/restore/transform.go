package restore

// This file has the DCT of T.81 A.3.3 for tiles, as butterflies and rotations.
// Package dct's transforms round samples to whole levels, which is more than some estimates move them.

// half1 to half7 are cos(nπ/16)/2, and root is cos(π/4), as factors for times.
const (
	half1, half2, half3, half4, half5, half6, half7 = 16069, 15137, 13623, 11585, 9102, 6270, 3196
	root                                            = 23170
)

// rotate turns a pair by the angle whose cosine and sine are given, and mirrors it. It is its own transpose.
func rotate(a, b, cos, sin int16) (int16, int16) {
	return times(a, cos) + times(b, sin), times(a, sin) - times(b, cos)
}

func butterfly(a, b int16) (sum, difference int16) { return a + b, a - b }

// forward8 transforms eight samples in place.
func forward8(v *[8]int16) {
	s0, d0 := butterfly(v[0], v[7])
	s1, d1 := butterfly(v[1], v[6])
	s2, d2 := butterfly(v[2], v[5])
	s3, d3 := butterfly(v[3], v[4])
	v[0], v[4] = butterfly(times(s0+s3, half4), times(s1+s2, half4))
	v[2], v[6] = rotate(s0-s3, s1-s2, half2, half6)
	a, b := butterfly(d0, times(d1+d2, root))
	c, d := butterfly(d3, times(d1-d2, root))
	v[1], v[7] = rotate(a, c, half1, half7)
	v[5], v[3] = rotate(b, d, half5, half3)
}

// inverse8 is forward8 backwards.
func inverse8(v *[8]int16) {
	outer, inner := butterfly(times(v[0], half4), times(v[4], half4))
	e, f := rotate(v[2], v[6], half2, half6)
	s0, s3 := butterfly(outer, e)
	s1, s2 := butterfly(inner, f)
	a, c := rotate(v[1], v[7], half1, half7)
	b, d := rotate(v[5], v[3], half5, half3)
	d1, d2 := butterfly(times(a-b, root), times(c-d, root))
	v[0], v[7] = butterfly(s0, a+b)
	v[1], v[6] = butterfly(s1, d1)
	v[2], v[5] = butterfly(s2, d2)
	v[3], v[4] = butterfly(s3, c+d)
}

// A window is eight rows of a column of tiles, and a margin that only the last block reads.
type window = [tileSize + lanes]int16

// forward transforms blocks that begin some samples to the right of the window's, and so reach into the next lane.
func forward(dst *tile, src *window, right int) {
	var v [8]int16
	for i := range lanes {
		for y := range 8 {
			for x := range v {
				v[x] = src[y*tileRow+(x+right)&7*lanes+(x+right)>>3+i]
			}
			forward8(&v)
			for x, c := range &v {
				dst[y*tileRow+x*lanes+i] = c
			}
		}
	}
	for column := range tileRow {
		for y := range v {
			v[y] = dst[y*tileRow+column]
		}
		forward8(&v)
		for y, c := range &v {
			dst[y*tileRow+column] = c
		}
	}
}

// inverse transforms coefficients to samples, which may be in place.
func inverse(dst, src *tile) {
	var v [8]int16
	for column := range tileRow {
		for y := range v {
			v[y] = src[y*tileRow+column]
		}
		inverse8(&v)
		for y, c := range &v {
			dst[y*tileRow+column] = c
		}
	}
	for i := range lanes {
		for y := range 8 {
			for x := range v {
				v[x] = dst[y*tileRow+x*lanes+i]
			}
			inverse8(&v)
			for x, c := range &v {
				dst[y*tileRow+x*lanes+i] = c
			}
		}
	}
}

// toSamples is step 1. The original lay between black and white, so clipping already takes some error away.
func toSamples(dst, stored *tile) {
	for k, c := range stored {
		dst[k] = c << fraction
	}
	inverse(dst, dst)
	for k, v := range dst {
		dst[k] = min(max(v, -128<<fraction), 127<<fraction)
	}
}
