// Package mcu lays out the blocks of a minimum coded unit (T.81 A.2) for the
// entropy coders, which visit them in the same order in every MCU.
package mcu

import "github.com/jpegkit/jpegkit/dct"

// A Unit is one of the blocks of an MCU, followed along a row of MCUs.
// Assembly reads it; internal/dev/asmgen knows the offsets.
type Unit struct {
	Blocks           []dct.Block // in MCU x, the block is Blocks[x*Step]
	Step             int
	Plane            uint8 // the component's index in the scan
	DCTable, ACTable uint8
}

// Block returns the unit's block in MCU x of the row.
func (u *Unit) Block(x int) *dct.Block { return &u.Blocks[x*u.Step] }

// A Plane mirrors entropy.Plane, where the fields are explained.
type Plane = struct {
	Blocks           []dct.Block
	Stride           int
	H, V             int
	DCTable, ACTable uint8
	Differences      []int16
}

// Row appends to dst the units of one row of cols MCUs. It panics unless all
// their blocks exist, so that kernels need no checks.
func Row[P ~Plane](dst []Unit, planes []P, row, cols int) []Unit {
	if len(planes) < 1 || len(planes) > 4 {
		panic("entropy: a scan needs 1 to 4 planes")
	}
	for i := range planes {
		p := Plane(planes[i])
		factorsInRange := p.H >= 1 && p.H <= 4 && p.V >= 1 && p.V <= 4 // T.81 Table B.2
		tablesInRange := p.DCTable <= 3 && p.ACTable <= 3              // T.81 Table B.3
		switch {
		case !factorsInRange:
			panic("entropy: a plane's H and V must be 1 to 4")
		case !tablesInRange:
			panic("entropy: a plane's DCTable and ACTable must be 0 to 3")
		case cols > p.Stride/p.H:
			panic("entropy: a plane's Stride is less than Cols times H")
		case ((row+1)*p.V-1)*p.Stride+cols*p.H > len(p.Blocks):
			panic("entropy: a plane's Blocks are too few for the scan")
		}
		for v := range p.V {
			blocks := p.Blocks[:len(p.Blocks):len(p.Blocks)][(row*p.V+v)*p.Stride:][:cols*p.H]
			for h := range p.H {
				dst = append(dst, Unit{blocks[h:], p.H, uint8(i), p.DCTable, p.ACTable})
			}
		}
	}
	return dst
}

// Spans splits the MCUs from..to-1, counted in rows of cols, into pieces that
// each lie in one row, and yields the row and the piece's columns.
func Spans(from, to, cols int, yield func(row, from, to int) bool) {
	if from < 0 || cols < 1 {
		panic("entropy: an MCU is out of range")
	}
	for from < to {
		x := from % cols
		n := min(to-from, cols-x)
		if !yield(from/cols, x, x+n) {
			return
		}
		from += n
	}
}

// Margin is how far a decoder may look beyond its data: the longest block, 64
// tokens of 31 bits, and room for whole-word loads.
const Margin = 64*31/8 + 24

// FillOverhang sets the blocks that lie outside the picture's cols x rows, in a
// plane with h blocks across an MCU. They are coded but never shown, and cost
// least when they are flat and repeat the DC of the block coded before them.
func FillOverhang(blocks []dct.Block, stride, h, cols, rows int) {
	for y := range len(blocks) / stride {
		row := blocks[y*stride:][:stride]
		if y < rows {
			for x := cols; x < stride; x++ {
				row[x] = dct.Block{row[x-1][0]}
			}
			continue
		}
		for x := range row {
			row[x] = dct.Block{blocks[(y-1)*stride+x/h*h+h-1][0]}
		}
	}
}
