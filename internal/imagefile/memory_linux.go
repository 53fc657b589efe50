package imagefile

import (
	"syscall"
	"unsafe"
)

// newPixels returns n zero bytes, on huge pages if there are enough of them:
// faulting in small pages costs several times more than converting the pixels.
func newPixels(n int) []byte {
	const hugePage = 2 << 20
	if n < hugePage/4 {
		return make([]byte, n)
	}
	// Only whole, aligned huge pages qualify. The slack is never touched.
	rounded := (n + hugePage - 1) &^ (hugePage - 1)
	space := make([]byte, rounded+hugePage)
	space = space[-uintptr(unsafe.Pointer(&space[0]))%hugePage:][:rounded]
	_ = syscall.Madvise(space, syscall.MADV_HUGEPAGE) // a hint, which a kernel may decline
	return space[:n:n]
}
