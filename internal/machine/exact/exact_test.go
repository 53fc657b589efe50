package exact

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFunctionsMatchTheStandardLibrary(t *testing.T) {
	for x := 1e-6; x < 20; x *= 1.07 {
		require.InDelta(t, math.Log(x), Log(x), 1e-12, "log %v", x)
		require.InEpsilon(t, math.Exp(x), Exp(x), 1e-11, "exp %v", x)
		for _, y := range []float64{-2, 0, 1 / 2.4, 1, 2.2, 3, 10} {
			require.InEpsilon(t, math.Pow(x, y), Pow(x, y), 1e-11, "%v^%v", x, y)
		}
	}
}
