package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// list takes items between commas.
func list[T any](target *[]T, parse func(string) (T, error), byDefault string) *value[[]T] {
	return &value[[]T]{target, func(text string) (items []T, err error) {
		for word := range strings.SplitSeq(text, ",") {
			item, err := parse(strings.TrimSpace(word))
			if err != nil {
				return nil, err
			}
			items = append(items, item)
		}
		return items, nil
	}, byDefault}
}

// numbers is a list of whole numbers, and of ranges FIRST:LAST or FIRST:LAST:STEP.
func numbers(target *[]int, lo, hi int, byDefault string) *value[[]int] {
	return &value[[]int]{target, func(text string) (all []int, err error) {
		for word := range strings.SplitSeq(text, ",") {
			fields := strings.Split(strings.TrimSpace(word), ":")
			first, err1 := between(new(int), lo, hi).parse(fields[0])
			last, err2 := between(new(int), max(first, lo), hi).parse(fields[min(1, len(fields)-1)])
			step, err3 := between(new(int), 1, math.MaxInt16).parse(append(fields, "1", "1")[2])
			for _, err := range []error{err1, err2, err3} {
				if err != nil {
					return nil, err
				}
			}
			if len(fields) > 3 {
				return nil, errors.New("want FIRST:LAST:STEP")
			}
			for v := first; v <= last; v += step {
				all = append(all, v)
			}
		}
		return all, nil
	}, byDefault}
}

func parseThreshold(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	inRange := v >= 0 && !math.IsInf(v, 0) // false for NaN
	if err != nil || !inRange {
		return 0, errors.New("want numbers from 0 up")
	}
	return v, nil
}
