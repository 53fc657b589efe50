package smooth

// Predicted is the number of AC coefficients, in zigzag order, that are
// predicted from DC. They are those whose two frequencies sum to 4 or less.
const Predicted = 14

// Terms is the number of terms in a prediction: one for each of the 8 other
// blocks in a quarter of the window, as they are and then limited.
const Terms = 16

// WeightBits is the number of fraction bits in a predictor's numbers.
const WeightBits = 12

// Features is what predictions are made from. It is exported for the program
// that fits the predictors.
type Features struct {
	// Terms holds the window folded into a quarter. Mirroring a picture negates
	// its odd frequencies, so blocks that mirror each other have one weight,
	// with that sign. There is a fold for each [Parity].
	Terms [4][Terms]int64
	// Activity grows with the detail that the block is likely to have.
	Activity int64
	dcStep   int64
}

// Parity tells which frequencies are odd in the coefficient at an index in row
// order: bit 0 the horizontal one, and bit 1 the vertical one.
func Parity(index uint8) uint8 { return index&1 | index>>3&1<<1 }

// Features folds a window whose DC was rounded to multiples of dcStep.
//
// A weighted sum of DC alone would make a ripple in the flat blocks beside an
// edge. So each difference comes a second time, limited by the slope that runs
// through the block, and those terms vanish where the block is like its
// neighbours on one side.
func (w *Window) Features(dcStep int64) (f Features) {
	const c = reach
	left, right, up, down := abs(w[c][c-1]), abs(w[c][c+1]), abs(w[c-1][c]), abs(w[c+1][c])
	slope := min(left, right) + min(up, down)
	f.Activity = min(slope+(left+right+up+down)/8, w.curvature(dcStep))
	f.dcStep = dcStep
	limit := 3 * slope
	for n := range Terms / 2 {
		x, y := (n+1)%(reach+1), (n+1)/(reach+1)
		corners := [4]int64{w[c-y][c-x], w[c-y][c+x], w[c+y][c-x], w[c+y][c+x]}
		f.fold(n, &corners)
		for i := range corners {
			corners[i] = min(max(corners[i], -limit), limit)
		}
		f.fold(Terms/2+n, &corners)
	}
	return f
}

// curvature measures how far the middle 3x3 blocks are from an even slope,
// beyond what rounding explains. An even slope leaves little room for detail.
func (w *Window) curvature(dcStep int64) (sum int64) {
	const c = reach
	for n := c - 1; n <= c+1; n++ {
		sum += max(abs(w[n][c-1]-2*w[n][c]+w[n][c+1])-dcStep, 0)
		sum += max(abs(w[c-1][n]-2*w[c][n]+w[c+1][n])-dcStep, 0)
	}
	return sum / 2
}

// fold sets term n from four blocks that mirror each other, in row order.
func (f *Features) fold(n int, c *[4]int64) {
	f.Terms[0][n] = c[0] + c[1] + c[2] + c[3]
	f.Terms[1][n] = c[0] - c[1] + c[2] - c[3]
	f.Terms[2][n] = c[0] + c[1] - c[2] - c[3]
	f.Terms[3][n] = c[0] - c[1] - c[2] + c[3]
}

// A predictor gives one AC coefficient.
type predictor struct {
	parity  uint8
	miss    int16 // the mean error for each unit of Activity
	weights [Terms]int16
}

func (p *predictor) predict(f *Features) prediction {
	var sum int64
	for n, term := range &f.Terms[p.parity] {
		sum += term * int64(p.weights[n])
	}
	return prediction{centre: sum, width: (f.Activity + 1) * int64(p.miss), noise: f.dcStep * int64(p.miss) / 3}
}
