//go:build !amd64 || purego

package metrics

func toXYBVector(_, _ *[3][]float32) int                    { return 0 }
func blurVector([]float32, *[9][]float32) int               { return 0 }
func productsVector(_, _, _, _ []float32) int               { return 0 }
func mapsVector(*[6][lanes]float32, *[6][]float32, int) int { return 0 }
