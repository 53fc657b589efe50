//go:build !linux

package imagefile

func newPixels(n int) []byte { return make([]byte, n) }
