package smooth

import (
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// An estimator works on the blocks of one plane.
type estimator struct {
	table *quant.Table
	used  [Predicted + 1]bool
}

// estimate dequantizes a block that has its DC, and fills in what it lacks.
func (e *estimator) estimate(block *dct.Block, missing *Missing, window *Window) {
	features := window.Features(int64(e.table[0]) << missing[0])
	for place, i := range mcu.Zigzag {
		value, step, bits := int64(block[i]), int64(e.table[i]), missing[place]
		// The block in which the data ended may have more bits than is noted.
		arrived := bits == 0 || value&(1<<min(bits, 16)-1) != 0 || bits > maxMissing && value != 0
		if arrived || step == 0 || value == 0 && place > Predicted {
			block[i] = int16(value * step)
			continue
		}
		var estimate int64
		switch {
		case place == 0:
			estimate = value*step + dcLowBits(window, step, bits)
		case place > Predicted:
			estimate = value*step + acLowBits(value, step, bits)
		default:
			estimate = estimateAC(predictors[place-1].predict(&features), value, step, bits, e.used[place])
		}
		block[i] = int16(min(max(estimate, math.MinInt16), math.MaxInt16))
	}
}

// estimateAC combines a prediction with the bits that have arrived.
func estimateAC(p prediction, value, step int64, bits uint8, placeInUse bool) int64 {
	if bits > maxMissing {
		return p.mean(step)
	}
	rest := int64(1)<<bits - 1
	sharp := p.width < step<<WeightBits/4
	switch {
	case value == 0 && placeInUse:
		return p.meanWithin(-rest, rest, step)
	case value == 0:
		// Where no block has high bits, it is likely that few have low ones.
		estimate := p.cautious().meanWithin(-rest, rest, step)
		if 2*abs(estimate) < step {
			return 0
		}
		return estimate
	case !sharp:
		return value*step + acLowBits(value, step, bits)
	case value > 0:
		return p.meanWithin(value, value+rest, step)
	default:
		return p.meanWithin(value-rest, value, step)
	}
}

// dcLowBits estimates what a DC coefficient's missing bits add. They only ever
// add (T.81 G.1.2.1), and the more so the more neighbours are brighter. In a
// flat area nothing tells what they are, and a guess would tint the whole of it.
func dcLowBits(window *Window, step int64, bits uint8) int64 {
	var higher, lower int64
	half := step << bits / 2
	for _, row := range window[reach-1 : reach+2] {
		for _, difference := range row[reach-1 : reach+2] {
			if difference >= half {
				higher++
			} else if difference <= -half {
				lower++
			}
		}
	}
	share := 3 * higher // in 32nds: a half if four are higher and four lower
	if mostDiffer := higher+lower > 5; mostDiffer {
		share += lower
	}
	return divide((1<<bits-1)*step*share, 32)
}

// acLowBits estimates what the missing bits add to an AC coefficient that is
// not zero. They add to its magnitude (T.81 G.1.2.2). Small magnitudes are the
// more common, so the mean is below the middle of the range: a third of the way
// for the smallest, and nearer to half for larger ones.
func acLowBits(value, step int64, bits uint8) int64 {
	high := value >> bits
	return divide((1<<bits-1)*step*high, 2*abs(high)+1)
}

// divide rounds to nearest, and alike for both signs. d is positive.
func divide(n, d int64) int64 {
	if n < 0 {
		return (n - d/2) / d
	}
	return (n + d/2) / d
}

func abs(n int64) int64 { return max(n, -n) }
