//go:build !purego

package resize

//go:noescape
func sumDownKernel512(dst *int16, rows *[]byte, weights *int16, taps, n, shift int)

//go:noescape
func sumWovenKernel512(dst *byte, columns *int16, firsts *int32, weights *int16, batches, shift, steps int)

//go:noescape
func sumAcross24Kernel512(dst *byte, columns *int16, firsts *int32, weights *int16, batches, shift int)
