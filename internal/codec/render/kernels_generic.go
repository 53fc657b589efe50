//go:build !amd64 || purego

package render

func spreadGrayVector(_, _ []byte) bool                 { return false }
func interleaveVector(_, _, _, _ []byte, _ uint32) bool { return false }
func bigEndianVector([]byte, []uint16) bool             { return false }
