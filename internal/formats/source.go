package imagefile

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A source is a file of known length. It remembers how reading went wrong.
type source struct {
	at      io.ReaderAt
	size    int64
	options Options

	exhausted bool  // something asked for bytes past the end
	failure   error // the first I/O error
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.at.ReadAt(p, offset)
	if n == len(p) {
		return n, nil
	}
	if errors.Is(err, io.EOF) {
		// A buffered reader asks for more than it needs; only an empty answer proves a lack.
		s.exhausted = s.exhausted || n == 0
	} else if s.failure == nil {
		s.failure = err
	}
	return n, err
}

// stream returns a reader that starts at the first byte.
func (s *source) stream() *stream { return &stream{source: s} }

// A stream reads a source in order.
type stream struct {
	*source
	offset int64
}

func (r *stream) Read(p []byte) (int, error) {
	n, err := r.ReadAt(p, r.offset)
	r.offset += int64(n)
	if n > 0 {
		return n, nil
	}
	return 0, err
}

func (s *source) cutOff() error {
	return fmt.Errorf("%w at byte %d", ErrCutOff, s.size)
}

// need fails unless the file is at least end bytes long.
func (s *source) need(end int64) error {
	if end > s.size {
		return fmt.Errorf("%w: it has %d bytes and needs at least %d", ErrCutOff, s.size, end)
	}
	return nil
}

// fill reads exactly len(p) bytes.
func (s *source) fill(p []byte, offset int64) error {
	_, err := s.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		return s.cutOff()
	}
	return err
}

func (s *source) bytes(offset, n int64) ([]byte, error) {
	if err := s.need(offset + n); err != nil {
		return nil, err
	}
	p := make([]byte, n)
	return p, s.fill(p, offset)
}

// bandLen is the part of a file that is worth a worker.
const bandLen = 2 << 20

// rows passes count rows of stride bytes to use, which several goroutines may call at once.
func (s *source) rows(offset int64, stride, count int, use func(i int, row []byte)) error {
	worth := int(int64(stride) * int64(count) / bandLen)
	workers := parallel.Acquire(min(s.options.JPEG.Workers, max(worth, 1)), worth)
	defer parallel.Release(workers)
	height := (count + workers - 1) / workers
	bands, errs := slices.Repeat([]source{*s}, workers), make([]error, workers)
	parallel.Each(workers, workers, func(_, i int) {
		errs[i] = bands[i].band(offset, stride, i*height, min((i+1)*height, count), use)
	})
	for i, err := range errs {
		if err != nil {
			*s = bands[i] // which knows what went wrong
			return err
		}
	}
	return nil
}

// band passes rows from..to-1 through one buffer that stays in cache, which is
// faster than holding the file in fresh memory.
func (s *source) band(offset int64, stride, from, to int, use func(i int, row []byte)) error {
	const bufferLen = 64 << 10
	batch := max(1, min(to-from, bufferLen/stride))
	buffer := make([]byte, batch*stride)
	for first := from; first < to; first += batch {
		n := min(batch, to-first)
		if err := s.fill(buffer[:n*stride], offset+int64(first)*int64(stride)); err != nil {
			return err
		}
		for i := range n {
			use(first+i, buffer[i*stride:][:stride])
		}
	}
	return nil
}
