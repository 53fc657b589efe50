// Package smooth estimates the coefficients that a cut-off progressive file
// has not delivered, which hides the edges of its blocks (T.81 K.8).
//
// A plane of quantized blocks goes in, with a note of the bits that they lack.
// Dequantized blocks come out. Each estimate aims at the value that the whole
// file holds, and stays within what the bits that did arrive allow.
//
// K.8 predicts five coefficients from the DC of 3x3 blocks. This package
// predicts 14 from 5x5 blocks, leaves a flat block beside an edge nearly flat,
// and also estimates the low bits of coefficients that have only their high ones.
package smooth

import (
	"math"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/mcu"
	"github.com/jpegkit/jpegkit/quant"
)

// Missing holds, for each place in zigzag order, how many low bits of the
// coefficient have not arrived: 0 if it is exact, Unsent if no scan has covered it.
type Missing [64]uint8

// Unsent marks a coefficient of which nothing is known.
const Unsent = 255

// maxMissing is the most bits that a scan can hold back (T.81 Table B.3).
// Any larger count is taken as Unsent.
const maxMissing = 13

// A Plane is one component of a picture.
type Plane struct {
	// Blocks has a row every Stride blocks. Bits that have not arrived are zero.
	Blocks []dct.Block
	Stride int
	// Cols x Rows blocks lie inside the picture.
	Cols, Rows int
	// Table holds the steps. Estimate overwrites it, so planes cannot share one.
	Table *quant.Table
	// The last scan may have stopped part-way. The first Reached blocks, in row
	// order over Cols x Rows, lack what After says, and the rest what Before says.
	After, Before Missing
	Reached       int
	// An interleaved scan has MCUs of H x V blocks. If these are set, Reached
	// counts MCUs instead of blocks.
	H, V int
}

// Estimate replaces the coefficients that have not fully arrived by their
// estimates. Those fall between quantization steps, so it dequantizes all of
// p.Blocks and sets every step of p.Table to 1. A block without its DC gets no
// estimates, and has no effect on its neighbours.
func Estimate(p *Plane) {
	if p.Cols <= 0 || p.Rows <= 0 || p.Stride < p.Cols || len(p.Blocks) < p.Cols || (len(p.Blocks)-p.Cols)/p.Stride < p.Rows-1 {
		return
	}
	rows, e := newDCRows(p), estimator{table: p.Table, used: p.placesInUse()}
	for y := range p.Rows {
		rows.advance(y)
		for x := range p.Cols {
			block, missing := &p.Blocks[y*p.Stride+x], p.missing(x, y)
			if missing[0] > maxMissing {
				dequantize(block, p.Table)
				continue
			}
			window := rows.window(x, y)
			e.estimate(block, missing, &window)
		}
	}
	for i := range p.Blocks {
		if i%p.Stride >= p.Cols || i/p.Stride >= p.Rows {
			dequantize(&p.Blocks[i], p.Table)
		}
	}
	for i := range p.Table {
		p.Table[i] = 1
	}
}

// missing returns what the block at x, y lacks.
func (p *Plane) missing(x, y int) *Missing {
	h, v := max(p.H, 1), max(p.V, 1)
	mcusAcross := (p.Cols-1)/h + 1
	if y/v*mcusAcross+x/h < p.Reached {
		return &p.After
	}
	return &p.Before
}

// dequantize wraps at 16 bits, as the decoder does.
func dequantize(block *dct.Block, table *quant.Table) {
	for i := range block {
		block[i] *= int16(table[i])
	}
}

// placesInUse tells which of the predicted places are not zero in some block.
func (p *Plane) placesInUse() (used [Predicted + 1]bool) {
	for y := range p.Rows {
		row := p.Blocks[y*p.Stride:][:p.Cols]
		for x := range row {
			for place := range used {
				used[place] = used[place] || row[x][mcu.Zigzag[place]] != 0
			}
		}
	}
	return used
}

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
	case value == 0:
		estimate := p.meanWithin(-rest, rest, step)
		// Where no block has high bits, it is likely that few have low ones.
		if !placeInUse && 2*abs(estimate) < step {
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
