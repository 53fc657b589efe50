// Package pages allocates and pools large arrays that are about to be filled.
// Faulting in small pages can cost several times more than the work done on them,
// so where the system has huge pages on request, it asks for them.
package pages

import "unsafe"

const hugePage = 2 << 20

// An Item is a sample or a block. Neither holds a pointer.
type Item interface {
	~byte | ~uint16 | ~int16 | ~[64]int16
}

func sizeOf[T Item]() int { return int(unsafe.Sizeof(*new(T))) }

// Make is make([]T, n).
func Make[T Item](n int) []T {
	size := sizeOf[T]()
	if !available || n < hugePage/size {
		return make([]T, n)
	}
	// Only whole, aligned huge pages qualify. The slack is never touched.
	rounded := (n*size + hugePage - 1) &^ (hugePage - 1)
	space := make([]byte, rounded+hugePage)
	space = space[-uintptr(unsafe.Pointer(&space[0]))%hugePage:][:rounded]
	advise(space)
	return unsafe.Slice((*T)(unsafe.Pointer(&space[0])), n)
}
