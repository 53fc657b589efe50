//go:build !purego

package resize

//go:noescape
func sumDownKernel512(dst *int16, rows *[]byte, weights *int16, taps, n, shift int)

//go:noescape
func sumAcross8Kernel512(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift int)

//go:noescape
func sumAcross16Kernel512(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift int)

//go:noescape
func sumAcross24Kernel512(dst *byte, columns *int16, firsts *int32, weights *int16, groups, shift int)
