//go:build !amd64 || purego

package entropy

type kernelScratch struct{}

func (t *Tokenizer) sequentialVector(dst []Token, from, _ int) ([]Token, int) { return dst, from }
