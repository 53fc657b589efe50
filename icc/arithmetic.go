package icc

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/metadata/cie"
)

// Results must not depend on the CPU. Go may fuse a product with a following
// sum unless it is converted first, so every product goes through mul. And
// math.Pow differs between architectures, so powers come from package exact.

type float interface{ float32 | float64 }

func mul[F float](a, b F) F { return F(a * b) } //nolint:unconvert // the conversion forbids fusing

// clamp limits x to the range from low to high.
func clamp[F float](x, low, high F) F {
	if x > high {
		return high
	}
	if x > low {
		return x
	}
	return low
}

func round(x float64) int { return int(math.Floor(x + 0.5)) }

type (
	vector = cie.Vector
	matrix = cie.Matrix
)
