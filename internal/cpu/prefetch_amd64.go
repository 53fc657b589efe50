//go:build !purego

package cpu

// Prefetch starts to bring rows of width bytes into the cache, and does not wait.
// pix holds the first, and stride is the distance to the next.
func Prefetch(pix []byte, stride, width, rows int) {
	if rows > 0 && width > 0 && len(pix) > 0 {
		prefetchKernel(&pix[0], stride, width, rows) // a prefetch cannot fault
	}
}

//go:noescape
func prefetchKernel(pix *byte, stride, width, rows int)
