//go:build !purego

package entropy

import (
	"slices"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// batchBlocks is the number of blocks gathered in one call. It holds the largest MCU.
const batchBlocks = 64

// kernelScratch lies between the two kernels. A block gives at most 64 entries, and the kernels overrun by up to 16.
type kernelScratch struct {
	entries [64*batchBlocks + 16]uint16
	patches [64 * batchBlocks]patch
}

// A patch is a value that its entry had no room for.
type patch struct {
	entry uint16
	value int16
}

// sequentialVector tokenizes MCUs of t.units, and returns the first it left.
//
// ZRL and EOB are what the general rule makes of a zero: (15,0) sixteen places
// after the previous token, and (0,0) right after it. So one kernel gathers the
// nonzero coefficients and those zeros, and another treats them all alike.
func (t *Tokenizer) sequentialVector(dst []Token, from, to int) ([]Token, int) {
	if !cpu.Vector {
		return dst, from
	}
	s := &t.scratch
	for step := batchBlocks / len(t.units); from < to; from += step {
		n, nPatches := gatherKernel(&s.entries[0], &s.patches[0], &t.units[0], len(t.units), from, min(from+step, to), &t.previous)
		dst = slices.Grow(dst, n+16)
		tokens := dst[len(dst):][:n]
		classifyKernel(&tokens[0], &s.entries[0], n)
		for _, p := range s.patches[:nPatches] {
			size := Category(p.value)
			tokens[p.entry] = Token{magnitude(p.value, size), tokens[p.entry].key&^15 | uint16(size)}
		}
		dst = dst[:len(dst)+n]
	}
	return dst, to
}

func (t *Tokenizer) acVector(dst []Token, _ Band, _ []dct.Block, _ uint8) ([]Token, bool) {
	return dst, false
}

//go:noescape
func gatherKernel(entries *uint16, patches *patch, units *mcu.Unit, nUnits, from, to int, previous *[4]int16) (n, nPatches int)

//go:noescape
func classifyKernel(dst *Token, entries *uint16, n int)
