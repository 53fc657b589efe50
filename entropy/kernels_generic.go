//go:build !(amd64 || arm64) || purego

package entropy

import "github.com/jpegkit/jpegkit/dct"

type kernelScratch struct{} //nolint:unused // only the kernels need scratch

func (t *Tokenizer) sequentialVector(dst []Token, from, _ int) ([]Token, int) { return dst, from }

func (t *Tokenizer) acVector(dst []Token, _ Band, _ []dct.Block, _ uint8) ([]Token, bool) {
	return dst, false
}
