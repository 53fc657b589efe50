//go:build !(amd64 || arm64) || purego

package mcu

import "github.com/jpegkit/jpegkit/dct"

func zigzagVector(*ZigzagBlock, *dct.Block, int, uint8) bool { return false }
func nonzeroVector([]uint64, []dct.Block) int                { return 0 }
