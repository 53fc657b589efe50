package formats

import (
	"context"
	"slices"

	"github.com/jpegkit/jpegkit/internal/codec/raster"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

const (
	bandLen   = 2 << 20 // the part of a file that is worth a worker
	bufferLen = 64 << 10
)

func bandsWorth(stride, count int64) int { return int(max(1, min(stride*count/bandLen, count))) }

// RowsMemory returns the bytes that [Source.Rows] allocates.
func RowsMemory(stride, count int64) int64 {
	const rounding = 16 << 10 // the allocator's, and a worker's own
	return int64(bandsWorth(stride, count)) * (max(stride, bufferLen) + rounding)
}

// Rows passes count rows of stride bytes to use, which several goroutines may call at once.
func (s *Source) Rows(offset int64, stride, count int, use func(i int, row []byte)) error {
	worth := bandsWorth(int64(stride), int64(count))
	workers := parallel.Acquire(min(s.workers, worth), worth)
	defer parallel.Release(workers)
	height := (count + workers - 1) / workers
	bands, errs := slices.Repeat([]Source{*s}, workers), make([]error, workers)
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
func (s *Source) band(offset int64, stride, from, to int, use func(i int, row []byte)) error {
	batch := max(1, min(to-from, bufferLen/stride))
	buffer := make([]byte, batch*stride)
	for first := from; first < to; first += batch {
		n := min(batch, to-first)
		if err := s.Fill(buffer[:n*stride], offset+int64(first)*int64(stride)); err != nil {
			return err
		}
		for i := range n {
			use(first+i, buffer[i*stride:][:stride])
		}
	}
	return nil
}

// Lazy returns a picture that reads the file as its rows are wanted.
// Row y starts at offset + y*stride, and has three bytes a pixel.
func (s *Source) Lazy(width, height, offset, stride int64, convert func(dst, src []byte)) *Picture {
	p, file := new(Picture), *s
	file.ctx = context.Background() // the picture outlives the call
	p.Image = &raster.Lazy{Width: int(width), Height: int(height), Row: func(dst []byte, y int) {
		// Read into the end of dst: converting from the left never overtakes its input.
		row, own := dst[width:], file
		if err := own.Fill(row, offset+int64(y)*stride); err != nil {
			p.lateError.CompareAndSwap(nil, &err)
		}
		convert(dst, row)
	}}
	return p
}

// LateError returns the first failure to read a row of a lazy picture.
func (p *Picture) LateError() error {
	if err := p.lateError.Load(); err != nil {
		return *err
	}
	return nil
}
