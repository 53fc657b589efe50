//go:build !amd64 || purego

package huffman

import "github.com/jpegkit/jpegkit/entropy"

func packVector([]byte, []entropy.Token, *codebook, *bitBuffer) (written, taken int, ok bool) {
	return 0, 0, false
}
