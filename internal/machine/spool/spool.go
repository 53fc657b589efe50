// Package spool holds a file whose length is not known until it has been written.
// A buffer that doubles allocates two to four times that length. A spool allocates it once.
package spool

import (
	"bytes"
	"io"

	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// Chunk is the step in which a File grows.
const Chunk = 64 << 10

// A File is bytes in pooled chunks. Its zero value is empty.
type File struct {
	chunks [][]byte
	size   int
}

// Len returns the number of bytes that have been written.
func (f *File) Len() int { return f.size }

// Write appends p, and never fails.
func (f *File) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		if f.size == len(f.chunks)*Chunk {
			f.chunks = append(f.chunks, pages.Get[byte](Chunk))
		}
		n := copy(f.chunks[f.size/Chunk][f.size%Chunk:], rest)
		f.size, rest = f.size+n, rest[n:]
	}
	return len(p), nil
}

// from returns the bytes from an offset to the end of their chunk.
func (f *File) from(offset int) []byte {
	rest := f.chunks[offset/Chunk][offset%Chunk:]
	return rest[:min(len(rest), f.size-offset)]
}

// ReadAt is as in [io.ReaderAt], for an offset that is not negative.
func (f *File) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		if offset+int64(n) >= int64(f.size) {
			return n, io.EOF
		}
		n += copy(p[n:], f.from(int(offset)+n))
	}
	return n, nil
}

// WriteTo writes all the bytes, and keeps them.
func (f *File) WriteTo(w io.Writer) (written int64, err error) {
	if buffer, ok := w.(*bytes.Buffer); ok {
		buffer.Grow(f.size)
	}
	for at := 0; at < f.size && err == nil; at += Chunk {
		var n int
		n, err = w.Write(f.from(at))
		written += int64(n)
		if err == nil && n < len(f.from(at)) {
			err = io.ErrShortWrite
		}
	}
	return written, err
}

// Bytes returns a copy in one piece.
func (f *File) Bytes() []byte {
	data := make([]byte, f.size)
	_, _ = f.ReadAt(data, 0) // they are all there
	return data
}

// Reset empties the file, and keeps its memory.
func (f *File) Reset() { f.size = 0 }

// Release empties the file, and gives its memory back.
func (f *File) Release() {
	for _, chunk := range f.chunks {
		pages.Put(chunk)
	}
	*f = File{}
}
