package cie

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryGamutTakesWhiteToD50(t *testing.T) {
	for code, g := range Gamuts {
		white := g.ToPCS().Apply(Vector{1, 1, 1})
		assert.InDeltaSlice(t, D50[:], white[:], 1e-12, "code point %d", code)
	}
}
