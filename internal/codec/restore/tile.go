package restore

import "github.com/jpegkit/jpegkit/dct"

// This file has the form in which blocks are worked on, and its arithmetic. All of
// that is in 16 bits. Only corrupt data overflows, and then wraps as the vector units do.

const (
	lanes    = 16 // blocks in a tile
	fraction = 4  // bits after the point, in samples and coefficients alike
	tileRow  = 8 * lanes
	tileSize = 64 * lanes
)

// A tile holds blocks that lie side by side. Item k of block i is at k*lanes+i, so one
// instruction does the same to all blocks, and a transform needs no transposing.
type tile = [tileSize]int16

// A perBlock has a number for each block of a tile.
type perBlock = [lanes]uint16

// A block's estimate needs its neighbours, so the first and the last of a tile only serve the others.
const innerLanes = lanes - 2

func fillTile(dst *tile, src *[lanes]dct.Block) {
	for i := range src {
		for k, c := range &src[i] {
			dst[k*lanes+i] = c
		}
	}
}

func emptyTile(dst *[innerLanes]dct.Block, src *tile) {
	for i := range dst {
		for k := range dst[i] {
			dst[i][k] = src[k*lanes+i+1]
		}
	}
}

// flip turns a tile of samples upside down.
func flip(t *tile) {
	for y := range 4 {
		upper, lower := (*[tileRow]int16)(t[y*tileRow:]), (*[tileRow]int16)(t[(7-y)*tileRow:])
		*upper, *lower = *lower, *upper
	}
}

// one is the largest factor that times takes.
const one = 1<<15 - 1

// times multiplies by a factor with 15 bits after the point, and rounds.
func times(v, factor int16) int16 { return int16((int32(v)*int32(factor) + 1<<14) >> 15) }

// quotient divides as the vector units do, which have no division of integers. The result must fit.
func quotient(dividend float32, divisor uint16) uint16 { return uint16(dividend / float32(divisor)) }
