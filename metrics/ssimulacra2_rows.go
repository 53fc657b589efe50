package metrics

import "math"

// The rows here are a whole number of vectors long. Every product is wrapped in
// float32(), which keeps compilers from fusing it with a sum: scores choose
// qualities, and so must be the same on every CPU.
const lanes = 8

// cones mixes linear R, G and B, and a bias, into the eye's three responses.
var cones = [3][4]float32{
	{0.30, 0.622, 0.078, 0.00379307326},
	{0.23, 0.692, 0.078, 0.00379307326},
	{0.24342269, 0.20476744, 0.55180987, 0.00379307326},
}

// biasRoot is the cube root of the bias. It cancels in X and B.
const biasRoot = 0.15595420

// cubeRoot refines a guess at x^(-1/3), made by dividing the exponent, with
// three Newton steps. They need no division, and reach float32's precision.
func cubeRoot(x float32) float32 {
	y := math.Float32frombits(0x54A21D2A - uint32(int32(float32(int32(math.Float32bits(x)))*(1.0/3))))
	for range 3 {
		y *= 4.0/3 - float32(x*(1.0/3)*y*(y*y))
	}
	return float32(x * (y * y))
}

func toXYB(xyb, rgb *[3][]float32) {
	for i := toXYBVector(xyb, rgb); i < len(xyb[0]); i++ {
		var root [3]float32
		for c := range root {
			mix := &cones[c]
			root[c] = cubeRoot(mix[3] + float32(mix[0]*rgb[0][i]) + float32(mix[1]*rgb[1][i]) + float32(mix[2]*rgb[2][i]))
		}
		mean := float32((root[0] + root[1]) * 0.5)
		xyb[0][i], xyb[1][i], xyb[2][i] = float32((root[0]-root[1])*7)+0.42, mean+(0.01-biasRoot), root[2]-mean+0.55
	}
}

// taps is the blur, from its centre outwards.
var taps = [5]float32{0.26462111, 0.21292859, 0.10933537, 0.03601111, 0.00941437}

// blur weighs nine rows. Nine shifts of one row give the blur across it.
func blur(dst []float32, rows *[9][]float32) {
	n := len(dst)
	a, b, c, d, e, f, g, h, k := rows[0][:n], rows[1][:n], rows[2][:n], rows[3][:n], rows[4][:n], rows[5][:n], rows[6][:n], rows[7][:n], rows[8][:n]
	t0, t1, t2, t3, t4 := taps[0], taps[1], taps[2], taps[3], taps[4]
	for i := blurVector(dst, rows); i < n; i++ {
		dst[i] = float32(t0*e[i]) + float32(t1*(d[i]+f[i])) + float32(t2*(c[i]+g[i])) + float32(t3*(b[i]+h[i])) + float32(t4*(a[i]+k[i]))
	}
}

func products(squares, differences, p, q []float32) {
	for i := productsVector(squares, differences, p, q); i < len(p); i++ {
		squares[i], differences[i] = float32(p[i]*p[i])+float32(q[i]*q[i]), (p[i]-q[i])*(p[i]-q[i])
	}
}

// addMaps adds up the three maps and their fourth powers. The rows are p, q,
// and the blurs of p, q, p^2 + q^2 and (p - q)^2.
//
// The definition's 1 - (2 cov + c) / (var p + var q + c) equals
// var(p - q) / (var p + var q + c), which keeps its digits when q is near p.
func addMaps(totals *[6]float64, rows *[6][]float32, width int) {
	var sums [6][lanes]float32
	for i := mapsVector(&sums, rows, width/lanes*lanes); i < width; i++ {
		u, v := rows[2][i], rows[3][i]
		shift := float32((u - v) * (u - v))
		unlike := (rows[5][i] - shift) / (rows[4][i] - (float32(u*u) + float32(v*v)) + 0.0009)
		before, after := abs(u-rows[0][i]), abs(v-rows[1][i])
		edge := (after - before) / (before + 1)
		for k, m := range [3]float32{shift + unlike - float32(shift*unlike), edge, -edge} {
			m = max(m, 0)
			sums[k][i%lanes] += m
			sums[k+3][i%lanes] += float32(m * m * (m * m))
		}
	}
	for k := range sums {
		for _, sum := range sums[k] {
			totals[k] += float64(sum)
		}
	}
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
