package smooth

// A prediction is a bell curve over a coefficient's value before quantization,
// with WeightBits fraction bits.
type prediction struct {
	centre, width int64
	noise         int64 // how much of the centre may come from the rounding of DC
}

// cautious moves the centre towards zero by its noise.
func (p prediction) cautious() prediction {
	p.centre -= min(max(p.centre, -p.noise), p.noise)
	return p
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

// mean returns the mean of the dequantized values that the whole file may hold.
func (p prediction) mean(step int64) int64 {
	unit := step << WeightBits
	if p.width >= unit {
		return divide(p.centre, 1<<WeightBits)
	}
	// Rounding to a step pulls the mean towards the nearest multiple of it.
	// Only the two bounds on each side of that multiple matter much.
	nearest := divide(p.centre, unit)
	sum := (nearest - 2) * certain
	for n := nearest - 2; n < nearest+2; n++ {
		sum += p.above(n*unit + unit/2)
	}
	return divide(sum*step, certain)
}

// meanWithin is like mean, for a quantized value known to be from low to high.
// It splits that range into a few cells, and weighs the middle of each by its
// probability.
func (p prediction) meanWithin(low, high, step int64) int64 {
	const maxCells, fraction = 8, 1 << 10
	unit := step << WeightBits
	cells := min(high-low+1, maxCells)
	start, cell := low*unit-unit/2, (high-low+1)*unit/cells
	// Every cell keeps a chance, for when the prediction is far from all of them.
	const floor = certain >> 16
	var sum, total int64
	fromHere := p.above(start)
	for n := range cells {
		fromNext := p.above(start + (n+1)*cell)
		chance := fromHere - fromNext + floor
		sum += n * chance
		total += chance
		fromHere = fromNext
	}
	return divide(start+cell/2+divide(sum*fraction, total)*cell/fraction, 1<<WeightBits)
}
