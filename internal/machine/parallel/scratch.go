package parallel

import (
	"math/bits"
	"sync"
)

// Grow returns s with at least n items. Each is allocated apart, so that workers
// share no cache lines.
func Grow[T any](s []*T, n int) []*T {
	for len(s) < n {
		s = append(s, new(T))
	}
	return s
}

// ScratchPool keeps workers' scratch memory between calls, apart for each power
// of two of the work's size. So small work does not keep large work's memory live.
type ScratchPool[T any] struct{ bySize [bits.UintSize + 1]sync.Pool }

// Get returns scratch memory that has served work of about this size, or a zero T.
func (p *ScratchPool[T]) Get(size int) *T {
	if scratch, ok := p.bySize[bits.Len(uint(size))].Get().(*T); ok {
		return scratch
	}
	return new(T)
}

// Put takes back what Get returned for the same size.
func (p *ScratchPool[T]) Put(size int, scratch *T) { p.bySize[bits.Len(uint(size))].Put(scratch) }
