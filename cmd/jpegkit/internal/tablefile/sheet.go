package tablefile

import (
	"errors"
	"fmt"
	"slices"
)

// A sheet is a file's numbers as they are laid out, which tells where each table is.
type sheet struct {
	rows        []row
	hasBrackets bool
}

// A row is a line that has numbers.
type row struct {
	line   int
	steps  []int
	closes bool // it has a closing bracket
}

func (s *sheet) steps() (all []int) {
	for _, r := range s.rows {
		all = append(all, r.steps...)
	}
	return all
}

// tables fails unless the sheet holds one or two tables of a side.
func (s *sheet) tables(side int) (luma, chroma []int, ok bool) {
	if s.isSideBySide(side) {
		for _, r := range s.rows {
			luma, chroma = append(luma, r.steps[:side]...), append(chroma, r.steps[side:]...)
		}
		return luma, chroma, true
	}
	all, n := s.steps(), side*side
	if len(all) != n && len(all) != 2*n {
		return nil, nil, false
	}
	return all[:n], all[len(all)-n:], true
}

// isSideBySide goes by the shape, unless the file shows that its lines are only wrapped at that length.
func (s *sheet) isSideBySide(side int) bool {
	if len(s.rows) != side || slices.ContainsFunc(s.rows, func(r row) bool { return len(r.steps) != 2*side }) {
		return false
	}
	isWrappedArray := s.hasBrackets && slices.ContainsFunc(s.rows, func(r row) bool { return !r.closes })
	gapAbove := func(i int) int { return s.rows[i].line - s.rows[i-1].line }
	hasTwoHalves := gapAbove(side/2) > gapAbove(side/2-1)
	return !isWrappedArray && !hasTwoHalves
}

// wrongCount names the first line whose count differs from that of most, or else the last.
func (s *sheet) wrongCount(need string) error {
	problem := fmt.Sprintf("found %d numbers; need %s", len(s.steps()), need)
	if len(s.rows) == 0 {
		return errors.New(problem)
	}
	linesWith := map[int]int{}
	for _, r := range s.rows {
		linesWith[len(r.steps)]++
	}
	for usual, lines := range linesWith {
		if 2*lines > len(s.rows) && lines < len(s.rows) {
			odd := s.rows[slices.IndexFunc(s.rows, func(r row) bool { return len(r.steps) != usual })]
			return fmt.Errorf("line %d has %d where most have %d: %s", odd.line, len(odd.steps), usual, problem)
		}
	}
	return fmt.Errorf("line %d is the last with numbers: %s", s.rows[len(s.rows)-1].line, problem)
}
