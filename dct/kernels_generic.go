//go:build !(amd64 || arm64) || purego

package dct

func forwardVector([]Block, []byte, int) int      { return 0 }
func inverseVector([]byte, int, []Block, int) int { return 0 }
