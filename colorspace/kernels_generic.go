//go:build !(amd64 || arm64) || purego

package colorspace

func toYCbCrVector(_, _, _, _ []byte) int                  { return 0 }
func toGrayVector(_, _ []byte) int                         { return 0 }
func toYCbCr420Vector(_, _, _, _, _, _ []byte) int         { return 0 }
func toRGBAVector(_, _, _, _ []byte) int                   { return 0 }
func flattenVector(_, _ []byte, _ uint32, _ [3]uint32) int { return 0 }
func averageVector(_, _, _ []byte, _ int) int              { return 0 }
func interpolateVector(_, _, _ []byte, _, _ int) int       { return 0 }
func blendVector(_, _, _ []byte, _ int) int                { return 0 }
