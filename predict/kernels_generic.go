//go:build !amd64 || purego

package predict

func runningSumVector([]uint16, []int16, uint16, uint16) int { return 0 }
