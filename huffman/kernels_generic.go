//go:build !(amd64 || arm64) || purego

package huffman

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/entropy"
)

func packVector([]byte, []entropy.Token, *codebook, *bitBuffer) (written, taken int, ok bool) {
	return 0, 0, false
}

func (w *Writer) stuffVector([]byte, bitBuffer) int { return 0 }

func (d *Decoder) sequentialVector(from, _ int) (next int, ok bool) { return from, false }

func (d *Decoder) acFirstVector([]dct.Block, *decodeTable, entropy.Band) (n int, ok bool) {
	return 0, false
}

func (d *Decoder) acRefineVector([]dct.Block, *decodeTable, entropy.Band) (n int, ok bool) {
	return 0, false
}
