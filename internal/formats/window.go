package formats

import "cmp"

// WindowLen is the most that [Window.Peek] returns at once.
const WindowLen = 4096

// A Window serves short reads that lie close together from one read of the
// source, since a file may hold millions of tiny chunks.
type Window struct {
	source *Source
	last   int64 // the offset that was last asked for
	offset int64 // of data
	data   []byte
	buffer [WindowLen]byte
}

// Window returns a window at the start of the file.
func (s *Source) Window() *Window { return &Window{source: s} }

// Peek returns n bytes, which are valid until the next call.
func (w *Window) Peek(offset, n int64) ([]byte, error) {
	const longJump = 512 // one is likely to be followed by another, so reading ahead would be wasted
	hasJumped := offset-w.last > longJump
	w.last = offset
	if offset < w.offset || offset+n > w.offset+int64(len(w.data)) {
		ahead := w.buffer[:]
		if hasJumped {
			ahead = ahead[:n]
		}
		count, _ := w.source.ReadAt(ahead, offset)
		w.offset, w.data = offset, ahead[:count]
		if int64(count) < n {
			return nil, cmp.Or(w.source.failure, w.source.CutOff())
		}
	}
	return w.data[offset-w.offset:][:n], nil
}
