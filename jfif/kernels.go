//go:build (amd64 || arm64) && !purego

package jfif

import "github.com/jpegkit/jpegkit/internal/machine/cpu"

// stuffVector does the start of AppendStuffed's work, as far as dst surely has room, and returns the data that is left.
func stuffVector(dst, data []byte) (_, rest []byte) {
	const step = 66
	for cpu.Vector {
		room := dst[len(dst):cap(dst)]
		n := min(len(data), len(room)/2, dataChunk)
		if n < step {
			break
		}
		written, read := stuffKernel(&room[0], &data[0], n)
		dst, data = dst[:len(dst)+written], data[read:]
	}
	return dst, data
}

//go:noescape
func stuffKernel(dst, src *byte, n int) (written, read int)

// unstuffVector does the start of unstuff's work, up to a marker or a fill byte. It may overwrite the rest of dst.
func unstuffVector(dst, src []byte) (written, read int) {
	const step = 64 + 1
	n := min(len(dst), len(src), dataChunk)
	if !cpu.Vector || n < step {
		return 0, 0
	}
	return unstuffKernel(&dst[0], &src[0], n)
}

//go:noescape
func unstuffKernel(dst, src *byte, n int) (written, read int)
