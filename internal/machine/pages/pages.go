// Package pages allocates and pools large arrays that are about to be filled.
// Faulting in small pages can cost several times more than the work done on them,
// so where the system has huge pages on request, it asks for them.
package pages

import (
	"strings"
	"unsafe"
)

const hugePage = 2 << 20

// make may clear its result, which faults it in by small pages before we can ask for huge ones. So up to
// this size we clear it ourselves, afterwards. More must stay untouched, as a file may only claim to need it.
const mostClearedHere = 4 * hugePage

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
	var space []byte
	if rounded > mostClearedHere {
		space = hugePart(make([]byte, rounded+hugePage))
	} else {
		space = hugePart(uncleared(rounded + hugePage))
		clear(space)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&space[0])), n)
}

// hugePart asks for huge pages in an aligned part of space, which is one such page shorter.
func hugePart(space []byte) []byte {
	part := space[-uintptr(unsafe.Pointer(&space[0]))%hugePage:][:len(space)-hugePage]
	advise(part)
	return part
}

// uncleared allocates without touching the memory, which only a Builder offers.
func uncleared(n int) []byte {
	var b strings.Builder
	b.Grow(n)
	b.WriteByte(0)
	return unsafe.Slice(unsafe.StringData(b.String()), n)
}
