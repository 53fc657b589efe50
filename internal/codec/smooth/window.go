package smooth

import "math"

// A window reaches two blocks each way.
const (
	reach = 2
	span  = 2*reach + 1
)

// A Window holds the dequantized DC of 5x5 blocks, less that of the middle one.
// Its values are under 2^21 in magnitude.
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

// window returns the window round a block that has its DC. Past the edge of
// the picture, or of the part that has arrived, the slope is carried on.
func (r *dcRows) window(x, y int) (w Window) {
	middle := r.rows[y%span][x]
	top, bottom := reach, reach
	for j := max(reach-y, 0); j < min(span, reach+r.plane.Rows-y); j++ {
		row := r.rows[(y+j-reach)%span]
		// Blocks arrive from the top left, so the absent ones end a row or column.
		if row[x] == absent {
			continue
		}
		first, last := max(reach-x, 0), reach
		for i := first; i < min(span, reach+len(row)-x) && row[x+i-reach] != absent; i++ {
			w[j][i], last = int64(row[x+i-reach]-middle), i
		}
		extend(&w[j], first, last)
		top, bottom = min(top, j), max(bottom, j)
	}
	if top == 0 && bottom == span-1 {
		return w
	}
	for i := range span {
		var column [span]int64
		for j := range span {
			column[j] = w[j][i]
		}
		extend(&column, top, bottom)
		for j := range span {
			w[j][i] = column[j]
		}
	}
	return w
}

// extend fills a line outside the values from first to last.
func extend(line *[span]int64, first, last int) {
	if first == 0 && last == span-1 {
		return
	}
	var before, after int64
	switch {
	case last-first >= 2:
		before = outwardSlope(line[first], line[first+1], line[first+2])
		after = outwardSlope(line[last], line[last-1], line[last-2])
	case last > first:
		before = (line[first] - line[last]) / 2
		after = -before
	}
	for i := first - 1; i >= 0; i-- {
		line[i] = line[i+1] + before
	}
	for i := last + 1; i < span; i++ {
		line[i] = line[i-1] + after
	}
}

// outwardSlope guesses the next difference past an edge value. It trusts the
// last difference as far as the one before agrees with it.
func outwardSlope(edge, inner, innermost int64) int64 {
	last, previous := edge-inner, inner-innermost
	agreed := min(max(previous, min(last, 0)), max(last, 0))
	return (last + 2*agreed) / 3
}
