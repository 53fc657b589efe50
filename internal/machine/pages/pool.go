package pages

import (
	"math/bits"
	"sync"
	"unsafe"
)

// Arrays are pooled by size, so that a small picture never keeps a large one's
// memory in use. A class that nobody asks for is gone after two collections.
//
// The classes are 4, 5, 6 or 7 times a power of two, so at most a fifth of an
// array is spare. An array above the largest is not pooled.
const (
	smallestClass = 1 << 10 // bytes
	largestClass  = 7 << 28
)

// A sync.Pool keeps its first item for one processor alone. A goroutine that has moved to another would
// allocate its array a second time, and exceed its estimate of memory. So from this size on, a nil takes that place.
const leastShared = 256 << 10

// pools holds, for each class, pointers to the first bytes of free arrays.
var pools [4 * 32]sync.Pool

// classOf returns the smallest class that holds n bytes, and its size.
func classOf(n int) (class, size int) {
	last := max(n, smallestClass) - 1
	shift := bits.Len(uint(last)) - 3
	return 4*shift + last>>shift, (last>>shift + 1) << shift
}

// Get returns n items, which may hold what an earlier call left in them. The
// caller must write each before it reads it. The capacity may be larger than n.
func Get[T Item](n int) []T {
	if n > largestClass/sizeOf[T]() {
		return Make[T](n)
	}
	class, size := classOf(n * sizeOf[T]())
	first, ok := pools[class].Get().(*byte)
	for ok && first == nil {
		first, ok = pools[class].Get().(*byte)
	}
	if !ok {
		first = &Make[byte](size)[0]
	}
	return unsafe.Slice((*T)(unsafe.Pointer(first)), size/sizeOf[T]())[:n]
}

// Put gives back what Get returned, at any length. Nothing may use it
// afterwards. A slice whose capacity is not a class's, such as nil, is ignored.
func Put[T Item](s []T) {
	if cap(s) > largestClass/sizeOf[T]() {
		return
	}
	n := cap(s) * sizeOf[T]()
	if class, size := classOf(n); size == n {
		if n >= leastShared {
			pools[class].Put((*byte)(nil))
		}
		pools[class].Put((*byte)(unsafe.Pointer(unsafe.SliceData(s))))
	}
}
