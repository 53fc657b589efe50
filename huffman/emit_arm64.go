//go:build !purego

package huffman

import (
	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
	"github.com/jpegkit/jpegkit/jfif"
)

func packVector(dst []byte, tokens []entropy.Token, book *codebook, pending *bitBuffer) (written, taken int, ok bool) {
	if cpu.Vector && len(tokens) > 0 {
		written, taken = emitKernel(&dst[0], &tokens[0], len(tokens), book, pending)
	}
	return written, taken, cpu.Vector
}

// stuffVector does the start of stuff's work, and returns how many bytes that was.
func (w *Writer) stuffVector(data []byte, before bitBuffer) int {
	n := len(data) - 1
	if !cpu.Vector || before.count == 0 || n < 16 {
		return 0
	}
	w.stuffGeneric(data[:1], before)
	shifted := w.packed[:n]
	shiftKernel(&shifted[0], &data[1], n, int(before.count))
	w.out = jfif.AppendStuffed(w.out, shifted)
	return 1 + n
}

//go:noescape
func shiftKernel(dst, src *byte, n, shift int)

//go:noescape
func emitKernel(dst *byte, tokens *entropy.Token, n int, book *codebook, pending *bitBuffer) (written, taken int)
