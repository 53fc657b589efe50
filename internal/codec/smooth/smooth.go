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
	"context"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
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
// p.Blocks and sets every step of p.Table to 1. Blocks without their DC fade to
// gray, and have no effect on the others.
// It gives up when the context ends.
func Estimate(ctx context.Context, p *Plane) {
	if !p.valid() {
		return
	}
	rows, e := newDCRows(p), estimator{table: p.Table, used: p.placesInUse()}
	for y := range p.Rows {
		if ctx.Err() != nil {
			return
		}
		rows.advance(y)
		for x := range p.Cols {
			block, missing := &p.Blocks[y*p.Stride+x], p.missing(x, y)
			if missing[0] > maxMissing {
				dequantize(block, p.Table)
				p.fade(x, y)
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

// fadeBlocks is how far the last known level reaches into the blocks that have none.
const fadeBlocks = 3

// fade gives a block without its DC a part of the nearest known one, above it or else to its left.
func (p *Plane) fade(x, y int) {
	block := &p.Blocks[y*p.Stride+x]
	block[0] = 0
	for _, step := range [2][2]int{{0, 1}, {1, 0}} {
		for distance := 1; distance <= fadeBlocks; distance++ {
			fromX, fromY := x-distance*step[0], y-distance*step[1]
			if min(fromX, fromY) >= 0 && p.missing(fromX, fromY)[0] <= maxMissing {
				known := int(p.Blocks[fromY*p.Stride+fromX][0]) // dequantized already
				block[0] = int16(known * (fadeBlocks + 1 - distance) / (fadeBlocks + 1))
				return
			}
		}
	}
}

// valid reports whether the plane has blocks, and Blocks holds them all.
func (p *Plane) valid() bool {
	hasRow := p.Rows > 0 && p.Cols > 0 && p.Cols <= min(p.Stride, len(p.Blocks))
	return hasRow && p.Rows-1 <= (len(p.Blocks)-p.Cols)/p.Stride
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
