//go:build !purego

package resize

//go:noescape
func sumDownKernel512(dst *int16, rows *[]byte, weights *int16, taps, n, shift int)
