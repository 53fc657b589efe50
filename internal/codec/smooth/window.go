package smooth

import "math"

// A window reaches two blocks each way.
const (
	reach = 2
	span  = 2*reach + 1
)

// A Window holds the dequantized DC of 5x5 blocks, less that of the middle one.
// Its values are under 2^16 in magnitude.
type Window [span][span]int64

// absent stands for a DC that has not arrived.
const absent = math.MinInt32

// dcRows keeps the DC of the last five rows of blocks as they arrived, since
// Estimate overwrites the blocks.
type dcRows struct {
	plane  *Plane
	rows   [span][]int32 // row y is at y%span
	loaded int
}

func newDCRows(p *Plane) *dcRows {
	r := &dcRows{plane: p}
	for i := range r.rows {
		r.rows[i] = make([]int32, p.Cols)
	}
	return r
}

// advance loads the rows that the windows of row y need.
func (r *dcRows) advance(y int) {
	p := r.plane
	step := int64(p.Table[0])
	for ; r.loaded < min(y+reach+1, p.Rows); r.loaded++ {
		row := r.rows[r.loaded%span]
		for x := range row {
			bits := p.missing(x, r.loaded)[0]
			if bits > maxMissing {
				row[x] = absent
				continue
			}
			// The middle of its range compares fairly with a DC that has more bits.
			dc := int64(p.Blocks[r.loaded*p.Stride+x][0])*step + (1<<bits-1)*step/2
			row[x] = int32(min(max(dc, math.MinInt16), math.MaxInt16))
		}
	}
}

// window returns the window round a block that has its DC. The picture's edge
// is repeated outwards, and so is the edge of the part that has arrived.
func (r *dcRows) window(x, y int) (w Window) {
	middle := r.rows[y%span][x]
	for j := range span {
		row := r.rows[min(max(y+j-reach, 0), r.plane.Rows-1)%span]
		for i := range span {
			if dc := row[min(max(x+i-reach, 0), len(row)-1)]; dc != absent {
				w[j][i] = int64(dc - middle)
			} else if j > 0 {
				w[j][i] = w[j-1][i]
			}
		}
	}
	return w
}
