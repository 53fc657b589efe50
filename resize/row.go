package resize

import (
	"fmt"
	"math"
	"slices"
)

// A Scratch is the working memory for making rows. Each goroutine needs its own.
// The zero value is ready, and it allocates only when it has to grow.
type Scratch struct {
	columns []int16 // the sum down each source column
	sums    []int64 // the same before rounding, for long weights
	rows    [][]byte
	weights []int16
}

// Row writes row y of a resized plane to the start of dst. rows holds the source
// rows that down.Needs(y) names, in order. They may be anywhere in memory, and
// each has at least as many samples as across takes.
func (s *Scratch) Row(dst []byte, across, down *Axis, y int, rows [][]byte) {
	if uint(y) >= uint(down.to) {
		panic(fmt.Sprintf("resize: there is no row %d among the %d that down makes", y, down.to))
	}
	if len(rows) < int(down.counts[y]) {
		panic(fmt.Sprintf("resize: row %d needs %d source rows, and has %d", y, down.counts[y], len(rows)))
	}
	rows = rows[:down.counts[y]]
	left, right := across.span()
	if down.long != nil {
		s.sums = resized(s.sums, right-left)
		clear(s.sums)
		for k, row := range rows {
			addRow(s.sums, cut("a source row", row, left, right), down.weight(y, k))
		}
		s.rowFromSums(dst, across, down, s.sums)
		return
	}

	// The kernels take rows in pairs, so an odd last row is repeated with no weight.
	taps := roundUp(len(rows), 2)
	s.rows, s.weights = resized(s.rows, taps), resized(s.weights, taps)
	weights := down.short[down.shortAt(y):]
	for k := range taps {
		s.rows[k], s.weights[k] = cut("a source row", rows[min(k, len(rows)-1)], left, right), weights[tapAt(k)]
	}
	sumDown(s.columnsFor(across), s.rows, s.weights, down.shift-across.fractionBits())
	sumAcross(cut("dst", dst, 0, across.to), s.columns, across)
}

// rowFromSums finishes a row whose columns addRow has summed.
func (s *Scratch) rowFromSums(dst []byte, across, down *Axis, sums []int64) {
	columns, shift := s.columnsFor(across), down.shift-across.fractionBits()
	// The limits keep the sum across within 32 bits. No filter here overshoots so far.
	low, high := int64(-205)<<across.fractionBits(), int64(460)<<across.fractionBits()
	for x, sum := range sums {
		columns[x] = int16(min(max((sum+1<<(shift-1))>>shift, low), high))
	}
	sumAcross(cut("dst", dst, 0, across.to), s.columns, across)
}

// columnsFor returns the part of s.columns that across needs. There is room after
// it, because the kernels read whole chunks or batches, and multiply the excess by zero.
func (s *Scratch) columnsFor(across *Axis) []int16 {
	left, right := across.span()
	s.columns = resized(s.columns, right+across.overread())
	return s.columns[left:right]
}

func (a *Axis) overread() int { return max(a.chunks*chunkTaps, batchColumns) }

// sumDown sets each of dst to the weighted sum of a column, rounded and shifted
// right. There is an even number of rows.
func sumDown(dst []int16, rows [][]byte, weights []int16, shift int) {
	if sumDownVector(dst, rows, weights, shift) {
		return
	}
	var block [256]int32
	for x := 0; x < len(dst); x += len(block) {
		sums := block[:min(len(block), len(dst)-x)]
		for i := range sums {
			sums[i] = 1 << (shift - 1)
		}
		for k := 0; k < len(rows); k += 2 {
			upper, lower := rows[k][x:][:len(sums)], rows[k+1][x:][:len(sums)]
			upperWeight, lowerWeight := int32(weights[k]), int32(weights[k+1])
			for i := range sums {
				sums[i] += upperWeight*int32(upper[i]) + lowerWeight*int32(lower[i])
			}
		}
		for i, sum := range sums {
			dst[x+i] = int16(sum >> shift)
		}
	}
}

func addRow(sums []int64, row []byte, weight int64) {
	for x, sample := range row[:len(sums)] {
		sums[x] += weight * int64(sample)
	}
}

// sumAcross sets each of dst to its weighted sum of columns, rounded and clipped.
func sumAcross(dst []byte, columns []int16, a *Axis) {
	shift := a.shift + a.fractionBits()
	if a.long != nil {
		for i := range dst {
			sum := int64(1) << (shift - 1)
			for k, weight := range a.long[i*a.maxTaps:][:a.counts[i]] {
				sum += int64(weight) * int64(columns[int(a.firsts[i])+k])
			}
			dst[i] = byte(min(max(sum>>shift, 0), math.MaxUint8))
		}
		return
	}
	if sumAcrossVector(dst, columns, a, shift) {
		return
	}
	for i := range dst {
		sum, weights := int32(1)<<(shift-1), a.short[a.shortAt(i):]
		for k, column := range columns[a.firsts[i]:][:a.counts[i]] {
			sum += int32(weights[tapAt(k)]) * int32(column)
		}
		dst[i] = byte(min(max(sum>>shift, 0), math.MaxUint8))
	}
}

// cut is b[from:to], but panics rather than reach into spare capacity.
func cut(name string, b []byte, from, to int) []byte {
	if uint(to) > uint(len(b)) {
		panic(shortRow{name, len(b), to})
	}
	return b[from:to]
}

// A shortRow makes its text only when it is printed, so that cut is inlined.
type shortRow struct {
	name       string
	has, needs int
}

func (e shortRow) Error() string {
	return fmt.Sprintf("resize: %s has %d samples, and needs %d", e.name, e.has, e.needs)
}

// resized returns n elements with any content, in s's memory if that is enough.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
