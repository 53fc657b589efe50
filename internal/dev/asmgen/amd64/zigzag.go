package main

import (
	"slices"

	"github.com/jpegkit/jpegkit/internal/dev/asmgen/weights"
)

var zigzagOrder = weights.Zigzag()

// zigzag loads a block in zigzag order. A byte shuffle cannot cross lanes, so
// each output is the union of shuffles of the rows that it draws on.
func zigzag(block gpr) (out [4]vec) {
	for q := range out {
		places := zigzagOrder[16*q : 16*q+16]
		var first, last [2]int
		for lane := range 2 {
			first[lane], last[lane] = slices.Min(places[8*lane:][:8])/8, slices.Max(places[8*lane:][:8])/8
		}
		// A load gives the lanes the same row, or a row and the next.
		rounds := func(gap int) (from, to int) { return min(first[0], first[1]-gap), max(last[0], last[1]-gap) }
		gap := 0
		from, to := rounds(0)
		if f, t := rounds(1); f >= 0 && t < 7 && t-f < to-from {
			gap, from, to = 1, f, t
		}
		for row := from; row <= to; row++ {
			control := make([]int, 16)
			for i, index := range places {
				control[i] = -1
				if index/8 == row+gap*(i/8) {
					control[i] = 0x0100 + 0x0202*(index%8)
				}
			}
			var rows vec
			if gap == 0 {
				rows = loadTwice(at(block, 16*row))
			} else {
				rows = load(at(block, 16*row))
			}
			if part := shuffle(rows, wordsOf(control...)); row == from {
				out[q] = part
			} else {
				out[q] = or(out[q], part)
			}
		}
	}
	return out
}

// narrow turns 64 words into bytes, with saturation.
func narrow(words [4]vec) (halves [2]vec) {
	for h := range halves {
		halves[h] = unzipQuads(apply(asm.VPACKSSWB, words[2*h], words[2*h+1]))
	}
	return halves
}

// bitPerByte returns the top bits of what test makes of 64 bytes.
func bitPerByte(halves [2]vec, test func(vec) vec) gpr {
	low, high := asm.GP64(), asm.GP64()
	asm.VPMOVMSKB(test(halves[0]), low.As32())
	asm.VPMOVMSKB(test(halves[1]), high.As32())
	asm.SHLQ(imm(32), high)
	asm.ORQ(high, low)
	return low
}

func equalBytes(to op) func(vec) vec {
	return func(v vec) vec { return apply(asm.VPCMPEQB, v, to) }
}

// byteShuffles returns the controls for zigzagBytes, as keep leaves them.
func byteShuffles(keep func(mem) op) (controls [2][4]op) {
	for h := range controls {
		for s := range controls[h] {
			control := make([]int, 32)
			for i, index := range zigzagOrder[32*h : 32*h+32] {
				// Packing puts rows 0 and 2 of four into the low lane, and 1 and 3 into the high one.
				control[i] = -1
				row := index / 8
				if inThisSource := row/4 == s/2 && row%2 == (i/16+s)%2; inThisSource {
					control[i] = row%4/2*8 + index%8
				}
			}
			controls[h][s] = keep(bytesOf(control...))
		}
	}
	return controls
}

// zigzagBytes loads a block in zigzag order, saturated to bytes. That takes a
// third of the shuffles that words do. first holds its first two rows.
func zigzagBytes(block gpr, first vec, controls [2][4]op) (halves [2]vec) {
	var sources []vec
	for h, rows := range []vec{first, load(at(block, 64))} {
		packed := apply(asm.VPACKSSWB, rows, at(block, 64*h+32))
		sources = append(sources, packed, apply(asm.VPERMQ, packed, selector(0x4E)))
	}
	for h, c := range controls {
		halves[h] = or(or(shuffle(sources[0], c[0]), shuffle(sources[1], c[1])), or(shuffle(sources[2], c[2]), shuffle(sources[3], c[3])))
	}
	return halves
}
