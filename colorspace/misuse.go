package colorspace

import "fmt"

// The checks panic with plain values, whose text is made only when it is printed.
// A call to fmt would keep them from being inlined.

// need returns s[:n]. Unlike slicing, it does not reach into spare capacity.
func need(name string, s []byte, n int) []byte {
	if uint(n) > uint(len(s)) {
		panic(shortSlice{name, len(s), n})
	}
	return s[:n:len(s)]
}

func checkFactors(h, v int) {
	if h < 1 || v < 1 {
		panic("colorspace: a sampling factor is under 1")
	}
}

type shortSlice struct {
	name       string
	has, needs int
}

func (e shortSlice) Error() string {
	return fmt.Sprintf("colorspace: %s has %d bytes, and needs %d", e.name, e.has, e.needs)
}

type missingRow struct{ y, width, stride, bytes int }

func (e missingRow) Error() string {
	return fmt.Sprintf("colorspace: a plane with Width %d, Stride %d and %d bytes of Pix has no row %d", e.width, e.stride, e.bytes, e.y)
}
