package entropy

import (
	"math"
	"slices"
)

// Shannon returns the entropy, in bits a symbol, of symbols that occur with the
// given counts. No code that treats them one by one can do better on average.
func Shannon(counts []int) float64 {
	total, entropy := 0.0, 0.0
	for _, n := range counts {
		total += float64(max(n, 0))
	}
	for _, n := range counts {
		if n > 0 {
			entropy += float64(n) / total * math.Log2(total/float64(n))
		}
	}
	return entropy
}

// A Histogram counts values: Counts[i] is how often First + i occurs.
type Histogram struct {
	First  int   `json:"first"`
	Counts []int `json:"counts"`
}

// NewHistogram counts values, from the least to the greatest.
func NewHistogram[T ~uint8 | ~int16](values []T) Histogram {
	if len(values) == 0 {
		return Histogram{}
	}
	h := Histogram{First: int(slices.Min(values))}
	h.Counts = make([]int, int(slices.Max(values))-h.First+1)
	for _, v := range values {
		h.Counts[int(v)-h.First]++
	}
	return h
}

// Entropy returns the [Shannon] entropy in bits a value.
func (h Histogram) Entropy() float64 { return Shannon(h.Counts) }
