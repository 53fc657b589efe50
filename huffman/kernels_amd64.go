//go:build !purego

package huffman

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/cpu"
)

func packVector(dst []byte, tokens []entropy.Token, book *codebook, pending *bitBuffer) (written, taken int, ok bool) {
	if !cpu.Vector || len(tokens) == 0 {
		return 0, 0, false
	}
	written, taken = emitKernel(&dst[0], &tokens[0], len(tokens), book, pending)
	return written, taken, true
}

//go:noescape
func emitKernel(dst *byte, tokens *entropy.Token, n int, book *codebook, pending *bitBuffer) (written, taken int)
