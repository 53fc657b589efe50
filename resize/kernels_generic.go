//go:build !(amd64 || arm64) || purego

package resize

func sumDownVector(_ []int16, _ [][]byte, _ []int16, _ int) bool { return false }
func sumAcrossVector(_ []byte, _ []int16, _ *Axis, _ int) bool   { return false }
func splitVector(_, _, _, _, _ []byte) bool                      { return false }
