//go:build !purego

package entropy

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/mcu"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
)

// batchBlocks is the number of blocks gathered in one call. It holds the
// largest MCU, and the scratch stays in the first-level cache.
const batchBlocks = 64

// gatherScratch lies between the passes of gatherKernel, which knows what is in a record.
//
//nolint:unused // the kernel uses the fields
type gatherScratch struct {
	records [batchBlocks][96]byte
	masks   [batchBlocks]uint64
}

// kernelScratch lies between the two kernels. A block gives at most 64 entries,
// and the kernels overrun by up to 8, or 64 with AVX-512.
type kernelScratch struct {
	gather  gatherScratch
	entries [1 + 64*batchBlocks + 64]uint16 // the first is read, but not used
	patches [64*batchBlocks + 8]uint32
	tags    [1 + 64*batchBlocks + 64]uint8 // with AVX-512, where entries are only values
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
	if cpu.AVX512 {
		return t.sequentialWide(dst, from, to), to
	}
	entries, patches := &t.scratch.entries[1], &t.scratch.patches[0]
	for step := batchBlocks / len(t.units); from < to; from += step {
		n, nPatches := gatherKernel(entries, patches, &t.scratch.gather, &t.units[0], len(t.units), from, min(from+step, to), &t.previous)
		dst = slices.Grow(dst, n+8)
		dst = dst[:len(dst)+n]
		classifyKernel(&dst[len(dst)-n], entries, n, patches, nPatches)
	}
	return dst, to
}

func (t *Tokenizer) sequentialWide(dst []Token, from, to int) []Token {
	values, tags := &t.scratch.entries[0], &t.scratch.tags[1]
	for step := batchBlocks / len(t.units); from < to; from += step {
		n := gatherKernel512(values, tags, &t.units[0], len(t.units), from, min(from+step, to), &t.previous)
		dst = slices.Grow(dst, n+16)
		dst = dst[:len(dst)+n]
		classifyKernel512(&dst[len(dst)-n], values, tags, n)
	}
	return dst
}

//go:noescape
func gatherKernel512(values *uint16, tags *uint8, units *mcu.Unit, nUnits, from, to int, previous *[4]int16) (n int)

//go:noescape
func classifyKernel512(dst *Token, values *uint16, tags *uint8, n int)

//go:noescape
func gatherKernel(entries *uint16, patches *uint32, scratch *gatherScratch, units *mcu.Unit, nUnits, from, to int, previous *[4]int16) (n, nPatches int)

//go:noescape
func classifyKernel(dst *Token, entries *uint16, n int, patches *uint32, nPatches int)
