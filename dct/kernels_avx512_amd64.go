//go:build !purego

package dct

//go:noescape
func forwardKernel512(dst *Block, src *byte, stride, n int)

//go:noescape
func inverse8Kernel512(dst *byte, stride int, src *Block, n int)

//go:noescape
func inverse4Kernel512(dst *byte, stride int, src *Block, n int)

//go:noescape
func inverse2Kernel512(dst *byte, stride int, src *Block, n int)
