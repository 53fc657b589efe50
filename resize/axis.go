package resize

import (
	"math"
	"math/bits"
	"slices"
)

// An Axis holds the weights that turn a line of samples into a line of another
// length. It serves across or down. It never changes, so goroutines may share it.
type Axis struct {
	from, to int
	// Output i has counts[i] weights, or taps, for the samples from firsts[i] on.
	// firsts is padded to whole groups.
	firsts, counts []int32
	maxTaps        int

	// The weights of each output add up to exactly 1<<shift. They are either in
	// short, laid out for the kernels (see shortAt), or in long, maxTaps for each output.
	shift  int
	short  []int16
	chunks int // of short weights for each output
	long   []int32
	woven  [][batchOutputs][2]int16 // short once more, or empty; see weave.go
}

const (
	// Rounding n weights to b bits moves a sum by at most 128 n / 2^b levels.
	// So weights get 9 bits more than the number of taps has, which keeps that
	// under a quarter. Past 511 taps the kernels' 32-bit sums have no room for it.
	minShortShift = 14
	maxShortTaps  = 511
	longShift     = 26

	// An output's gain is the sum of its weights' magnitudes, 1.6 at most for the
	// filters here. With a gain of 2.6 a column's sum is within ±459, and a sum
	// across such sums within ±990.
	maxShortGain = 2.6
	maxGain      = 16

	chunkTaps    = 8 // the weights that a kernel multiplies at once
	groupOutputs = 8 // the outputs that it makes at once
)

// NewAxis returns the weights that turn from samples into to samples, with the
// outer edges of the two lines aligned. When shrinking, the filter is widened by
// from/to. Weights that fall outside the line are dropped, and the rest scaled up.
func NewAxis(f Filter, from, to int) *Axis { return newWindowAxis(f, from, to, 0, float64(from)) }

// newWindowAxis is NewAxis for the part of the line from start to start+length.
func newWindowAxis(f Filter, from, to int, start, length float64) *Axis {
	outputs := float64(to)
	if length == outputs && start == math.Floor(start) {
		one := []float64{1}
		return NewAxisFunc(from, to, func(i int) (int, []float64) { return int(start) + i, one })
	}
	// Dividing last keeps an edge exact where it meets the centre of a sample.
	position := func(numerator float64) float64 { return start + numerator/outputs }
	reach := float64(f.Radius() * max(length, outputs))
	step := min(1, outputs/length)
	var w []float64
	return NewAxisFunc(from, to, func(i int) (int, []float64) {
		middle := float64((float64(i) + 0.5) * length)
		first := min(max(int(position(middle-reach)+0.5), 0), from-1)
		end := max(min(int(position(middle+reach)+0.5), from), first+1)
		w = slices.Grow(w[:0], end-first)[:end-first]
		f.sample(w, float64(first)+0.5-position(middle), step)
		return first, w
	})
}

// sample sets w[k] to the weight at (offset + k) * step, which is within the radius.
func (f Filter) sample(w []float64, offset, step float64) {
	switch f {
	case Box: // rounding must not push a sample over its edge
		for k := range w {
			w[k] = 1
		}
	case Lanczos3: // as below, without a call for each weight
		lanczosOnce.Do(fillLanczos)
		for k := range w {
			w[k] = lanczos(math.Abs((offset + float64(k)) * step))
		}
	default:
		for k := range w {
			w[k] = f.Weight(float64((offset + float64(k)) * step))
		}
	}
}

// NewAxisFunc returns an axis with the caller's own weights. It calls weights once
// for each output i in turn, which is to be the sum of w[k] times sample first+k,
// divided by the sum of w. The slice is not changed or kept.
//
// It panics if a sample is outside the line, if an output's first or last sample
// is before that of the previous output, or if the sum of w is not at least a
// sixteenth of the sum of its magnitudes. The vector kernels take up to 511
// weights for an output, whose magnitudes add up to at most 2.6 times their sum.
// Beyond that, plain Go does the work, and clips the sums down to -205..460.
func NewAxisFunc(from, to int, weights func(i int) (first int, w []float64)) *Axis {
	if min(from, to) < 1 || max(from, to) > math.MaxInt32-groupOutputs {
		panic("resize: the length of an axis is out of range")
	}
	a := &Axis{from: from, to: to, firsts: make([]int32, roundUp(to, groupOutputs)), counts: make([]int32, to)}
	var totals []int32
	var gain float64
	var previousFirst, previousEnd int
	for i := range to {
		first, w := weights(i)
		inOrder := first >= previousFirst && first+len(w) >= previousEnd
		if !inOrder || first > from-len(w) {
			panic("resize: weights are out of order or outside the line")
		}
		previousFirst, previousEnd = first, first+len(w)
		a.firsts[i], a.counts[i], a.maxTaps = int32(first), int32(len(w)), max(a.maxTaps, len(w))
		at := len(totals)
		if at+len(w) > cap(totals) {
			// Guess at all the rest. The edge of the line cuts off up to half of the first output's taps.
			guess := min(2*int64(len(w))*int64(to-i), 1<<20)
			totals = slices.Grow(totals, max(len(w), int(guess)))
		}
		totals = totals[:at+len(w)]
		if g := runningTotals(totals[at:], w); g > gain {
			gain = g
		}
	}
	for i := to; i < len(a.firsts); i++ {
		a.firsts[i] = a.firsts[to-1]
	}
	if a.maxTaps > maxShortTaps || gain > maxShortGain {
		a.setLong(totals)
		return a
	}
	a.shift = max(minShortShift, bits.Len(uint(a.maxTaps))+9)
	for !a.setShort(totals) {
		a.shift-- // 14 bits always fit, as no weight reaches 2
	}
	a.weave()
	return a
}

// runningTotals writes the sum of w up to each tap, scaled to end at 1<<longShift,
// and returns the gain. Weights are the differences of rounded totals, so that
// their rounding errors cancel.
func runningTotals(totals []int32, w []float64) (gain float64) {
	var sum, magnitudes float64
	for _, v := range w {
		sum += v
		magnitudes += math.Abs(v)
	}
	scale := (1 << longShift) / sum
	gain = magnitudes / sum
	isUsable := gain > 0 && gain <= maxGain && scale <= math.MaxFloat64
	if !isUsable {
		panic("resize: the sum of the weights is too small or not finite")
	}
	totals, sum = totals[:len(w)], 0
	for k, v := range w {
		sum += v
		totals[k] = int32(sum * scale)
	}
	totals[len(w)-1] = 1 << longShift
	return gain
}

func (a *Axis) setLong(totals []int32) {
	a.shift, a.long = longShift, make([]int32, a.to*a.maxTaps)
	for i, count := range a.counts {
		var previous int32
		for k, total := range totals[:count] {
			a.long[i*a.maxTaps+k], previous = total-previous, total
		}
		totals = totals[count:]
	}
}

// setShort reports whether the weights fit in 16 bits at the axis's shift.
func (a *Axis) setShort(totals []int32) bool {
	a.chunks = roundUp(a.maxTaps, chunkTaps) / chunkTaps
	a.short = make([]int16, len(a.firsts)*a.chunks*chunkTaps)
	drop := uint(longShift-a.shift) % 32
	half := int32(1) << drop / 2
	for i, count := range a.counts {
		short := a.short[a.shortAt(i):]
		var previous int32
		for k, total := range totals[:count] {
			total = (total + half) >> drop
			weight := total - previous
			if weight != int32(int16(weight)) {
				return false
			}
			short[tapAt(k)], previous = int16(weight), total
		}
		totals = totals[count:]
	}
	return true
}

// shortAt returns where the short weights of output i start. Within a group,
// outputs 0 and 4 come first, then 1 and 5, and so on. The chunks of such a pair
// alternate, so that they fill the two halves of a 256-bit register.
func (a *Axis) shortAt(i int) int {
	pair, half := i>>3<<2|i&3, i>>2&1
	return (2*pair*a.chunks + half) * chunkTaps
}

// tapAt returns how far an output's short weight k is from its first.
func tapAt(k int) int { return k + k&^(chunkTaps-1) }

// weight returns weight k of output i.
func (a *Axis) weight(i, k int) int64 {
	if a.long != nil {
		return int64(a.long[i*a.maxTaps+k])
	}
	return int64(a.short[a.shortAt(i)+tapAt(k)])
}

// Needs returns the first and the last source sample of output i. Neither falls as i rises.
func (a *Axis) Needs(i int) (first, last int) {
	if uint(i) >= uint(len(a.counts)) {
		panic("resize: the axis has no such output")
	}
	return int(a.firsts[i]), int(a.firsts[i] + a.counts[i] - 1)
}

// span returns the range of source samples that any output needs.
func (a *Axis) span() (first, end int) {
	_, last := a.Needs(a.to - 1)
	return int(a.firsts[0]), last + 1
}

// fractionBits returns the bits after the point that column sums keep, when they
// are to be summed along a. With short weights, ±990 takes 11 of the 32 bits of
// that sum, and the weights and the fraction share the other 21.
func (a *Axis) fractionBits() int {
	if a.long != nil {
		return 6
	}
	return min(6, 21-a.shift)
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
