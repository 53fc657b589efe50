package bisect

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestQualityFindsTheEdgeFromEitherEnd(t *testing.T) {
	for edge := 0.3; edge < 101; edge += 0.7 {
		for _, way := range [][2]float64{{1, 100}, {100, 1}, {1, 80}} {
			tries, sign := 0, math.Copysign(1, way[1]-way[0])
			quality, found, err := Quality(way[0], way[1], 0, func(quality float64) (float64, error) {
				tries++
				return sign * (math.Exp(edge/20) - math.Exp(quality/20)), nil
			})
			require.NoError(t, err)
			require.LessOrEqual(t, tries, 30)
			require.Equal(t, sign*(edge-way[0]) >= 0, found)
			if found {
				require.InDelta(t, min(max(edge, 1), max(way[0], way[1])), quality, 1.0/ticks+1e-9)
				require.GreaterOrEqual(t, sign*(edge-quality), 0.0)
			}
		}
	}
}
