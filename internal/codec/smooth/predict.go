package smooth

//go:generate go run ./fit -o fitted.go $JPEGKIT_CORPUS/tuning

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
}

// Parity tells which frequencies are odd in the coefficient at an index in row
// order: bit 0 the horizontal one, and bit 1 the vertical one.
func Parity(index uint8) uint8 { return index&1 | index>>3&1<<1 }

// Features folds the window.
//
// A weighted sum of DC alone would make a ripple in the flat blocks beside an
// edge. So each difference comes a second time, limited by the slope that runs
// through the block, and those terms vanish where the block is like its
// neighbours on one side.
func (w *Window) Features() (f Features) {
	const c = reach
	left, right, up, down := abs(w[c][c-1]), abs(w[c][c+1]), abs(w[c-1][c]), abs(w[c+1][c])
	slope := min(left, right) + min(up, down)
	f.Activity = slope + (left+right+up+down)/8
	limit := 2 * slope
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

// A prediction is a bell curve over a coefficient's value before quantization,
// with WeightBits fraction bits.
type prediction struct{ centre, width int64 }

func (p *predictor) predict(f *Features) prediction {
	var sum int64
	for n, term := range &f.Terms[p.parity] {
		sum += term * int64(p.weights[n])
	}
	return prediction{centre: sum, width: (f.Activity + 1) * int64(p.miss)}
}

// certain is a probability of 1.
const certain = 1 << 24

// above returns the probability that the coefficient exceeds a bound. At a
// distance d from the centre, the tail holds (1 + d/3w)^-4 / 2. That makes the
// mean error w, and allows for the large errors that edges cause.
func (p prediction) above(bound int64) int64 {
	distance := bound - p.centre
	ratio := certain * 3 * p.width / (3*p.width + abs(distance))
	square := ratio * ratio / certain
	tail := square * square / certain / 2
	if distance < 0 {
		return certain - tail
	}
	return tail
}

// expected returns the mean of the dequantized values that the whole file may
// hold, for a coefficient that is zero so far and lacks the given bits.
func (p prediction) expected(step int64, bits uint8) int64 {
	unit := step << WeightBits
	if p.centre == 0 {
		return 0
	}
	if bits > maxMissing {
		// Rounding to a step pulls the mean towards the nearest multiple of it.
		// Only the two bounds on each side of that multiple matter much.
		nearest := divide(p.centre, unit)
		if p.width >= unit {
			return divide(p.centre, 1<<WeightBits)
		}
		sum := (nearest - 2) * certain
		for n := nearest - 2; n < nearest+2; n++ {
			sum += p.above(n*unit + unit/2)
		}
		return divide(sum*step, certain)
	}
	// The quantized value is from -most to most. Split that into seven cells at
	// most, and weigh the middle of each by its probability.
	most := int64(1)<<bits - 1
	cells := min(2*most+1, 7)
	cell := (2*most + 1) * unit / cells
	var sum, total int64
	upper := p.above(-cells * cell / 2)
	for n := -cells / 2; n <= cells/2; n++ {
		next := p.above(n*cell + cell/2)
		sum += n * (upper - next)
		total += upper - next
		upper = next
	}
	if total == 0 {
		return 0
	}
	const fraction = 1 << 10
	return divide(divide(sum*fraction, total)*cell, fraction<<WeightBits)
}
