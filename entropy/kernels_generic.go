//go:build !amd64 || purego

package entropy

type kernelScratch struct{} //nolint:unused // only the kernels need scratch

func (t *Tokenizer) sequentialVector(dst []Token, from, _ int) ([]Token, int) { return dst, from }
