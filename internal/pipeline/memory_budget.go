package pipeline

import (
	"io"

	"github.com/jpegkit/jpegkit/internal/codec/fault"
)

// A budget is one call's MaxMemory. Nil is no limit.
type budget struct {
	limit, taken int64
	// tight says that only the least of a need has been taken. The steps that may need more then ask for it first.
	tight   bool
	ample   int64 // the limit at which it would not be tight
	refusal error // the first, which ends the call
}

func (p *Photo) newBudget() *budget {
	if p.options.MaxMemory == 0 {
		return nil
	}
	return &budget{limit: p.options.MaxMemory}
}

// take reports whether so many more bytes may be allocated.
func (b *budget) take(bytes int64) bool {
	if b == nil {
		return true
	}
	b.taken += bytes
	if needed := b.taken; needed > b.limit && b.refusal == nil {
		if b.tight {
			needed = min(needed, b.ample)
		}
		b.refusal = fault.Limit("the work would take %d bytes, over the limit of %d (MaxMemory)", needed, b.limit)
	}
	return b.refusal == nil
}

// takeMore is take for the part of a need that is beyond its least.
func (b *budget) takeMore(bytes func() int64) bool { return !b.isTight() || b.take(bytes()) }

func (b *budget) isTight() bool { return b != nil && b.tight }

func (b *budget) err() error {
	if b == nil {
		return nil
	}
	return b.refusal
}

// A meteredFile takes some bytes from a budget when a decoder goes back to its start, to make the picture again.
type meteredFile struct {
	io.ReaderAt
	budget *budget
	bytes  int64
	begun  bool
}

func (f *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset == 0 && f.begun && !f.budget.take(f.bytes) {
		return 0, f.budget.err()
	}
	f.begun = true
	return f.ReaderAt.ReadAt(p, offset)
}
