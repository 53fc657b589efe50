package jpeg

import (
	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// resize returns s with length n, and unspecified content. It reuses s's memory if it can.
func resize[T byte | dct.Block](s []T, n int) []T {
	if cap(s) < n {
		return pages.Make[T](n)
	}
	return s[:n]
}

// grown returns s with at least n items. Each is allocated apart, so that
// workers share no cache lines.
func grown[T strip | batch | scanCoder](s []*T, n int) []*T {
	for len(s) < n {
		s = append(s, new(T))
	}
	return s
}
