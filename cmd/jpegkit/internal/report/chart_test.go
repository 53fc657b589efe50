package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAxesPlaceValues(t *testing.T) {
	assert.InDelta(t, 150, (&axis{lo: 0, hi: 8, from: 200, to: 0}).place(2), 1e-9)
	assert.InDelta(t, 20, (&axis{lo: 1, hi: 1000, from: 10, to: 40, logarithmic: true}).place(10), 1e-9)
}

func TestStackedBarsFitTheirAxis(t *testing.T) {
	c := chart{categories: []string{"a", "b"}, stacked: true}
	for range 3 {
		c.add("part", 0, 0, 2, func(i int) (x, y float64) { return float64(i), float64(i + 1) })
	}
	_, y := c.axes()
	assert.Equal(t, [2]float64{0, 6}, [2]float64{y.lo, y.hi})
}
