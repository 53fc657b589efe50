//go:build !purego

package huffman

import (
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/machine/cpu"
	"github.com/jpegkit/jpegkit/jfif"
)

// wideTokens is how many tokens emitKernel512 looks up at a time.
const wideTokens = 64

func packVector(dst []byte, tokens []entropy.Token, book *codebook, pending *bitBuffer) (written, taken int, ok bool) {
	if !cpu.Vector {
		return 0, 0, false
	}
	for taken < len(tokens) {
		left := len(tokens) - taken
		if cpu.AVX512 && left >= wideTokens {
			bytes, n := emitKernel512(&dst[written], &tokens[taken], left, book, pending)
			written, taken, left = written+bytes, taken+n, min(left-n, wideTokens)
		}
		if left == 0 {
			break
		}
		bytes, n := emitKernel(&dst[written], &tokens[taken], left, book, pending)
		written, taken = written+bytes, taken+n
		if n < left {
			break
		}
	}
	return written, taken, true
}

// stuffVector does the start of stuff's work, and returns how many bytes that was.
func (w *Writer) stuffVector(data []byte, before bitBuffer) int {
	n := (len(data) - 1) &^ 31
	useful := cpu.AVX512 || cpu.Vector && before.count > 0
	if !useful || n <= 0 {
		return 0
	}
	w.stuffGeneric(data[:1], before)
	if !cpu.AVX512 {
		shifted := w.packed[:n]
		shiftKernel(&shifted[0], &data[1], n, int(before.count))
		w.out = jfif.AppendStuffed(w.out, shifted)
		return 1 + n
	}
	room := slices.Grow(w.out, 2*n)
	free := room[len(room):cap(room)]
	w.out = room[:len(room)+stuffKernel512(&free[0], &data[1], n, int(before.count))]
	return 1 + n
}

//go:noescape
func shiftKernel(dst, src *byte, n, shift int)

//go:noescape
func emitKernel(dst *byte, tokens *entropy.Token, n int, book *codebook, pending *bitBuffer) (written, taken int)

//go:noescape
func emitKernel512(dst *byte, tokens *entropy.Token, n int, book *codebook, pending *bitBuffer) (written, taken int)

//go:noescape
func stuffKernel512(dst, src *byte, n, shift int) (written int)
