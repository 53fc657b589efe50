package wavefront

import (
	"bytes"
	"io"
	"sync"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
	"github.com/jpegkit/jpegkit/jfif"
)

const (
	leastBlocks       = 8192 // the coefficients of fewer stay in cache anyway
	mostScans         = 32
	mostBytesPerBlock = 64 // half of what its coefficients take
)

var (
	wavefronts = sync.Pool{New: func() any { return new(Wavefront) }}
	scans      = sync.Pool{New: func() any { return new(scan) }}
)

// Plan looks through the file of a Reader whose size is settled, and returns a Wavefront if the
// file suits one, or else nil. Close it after use. The error is that of the caller's reader.
func Plan(r *reader.Reader) (*Wavefront, error) {
	if r.InOneScan() || r.Frame.Lossless || r.IsDamaged() || r.Frame.BlockCount() < leastBlocks {
		return nil, nil
	}
	size, err := findEnd(r)
	if size == 0 {
		return nil, err
	}
	w := wavefronts.Get().(*Wavefront)
	w.data, w.Frame = pages.Get[byte](size), r.Frame
	w.Frame.Components = append(w.components[:0], r.Frame.Components...)
	_, w.strips = w.Frame.MCUs()
	var copied int
	r.LookAhead(size, func(file io.Reader) { copied, _ = io.ReadFull(file, w.data) })
	if copied < size || !r.SeparateScans(w.data, &w.Frame, w.addScan) {
		w.Close()
		return nil, nil // the Reader will meet whatever it was
	}
	return w, nil
}

func (w *Wavefront) addScan() *reader.SeparateScan {
	if len(w.scans) == mostScans {
		return nil
	}
	s := scans.Get().(*scan)
	w.scans = append(w.scans, s)
	return &s.SeparateScan
}

// Close gives the memory back.
func (w *Wavefront) Close() {
	for _, s := range w.scans {
		s.Release()
		s.stage = parallel.Stage{}
		scans.Put(s)
	}
	pages.Put(w.data)
	pages.Put(w.memory)
	clear(w.scans)
	*w = Wavefront{scans: w.scans[:0]}
	wavefronts.Put(w)
}

// findEnd returns the bytes from here through the next EOI or SOI marker, or 0 if they are not worth holding.
func findEnd(r *reader.Reader) (size int, err error) {
	blocks := r.Frame.BlockCount()
	chunk := pages.Get[byte](32 << 10)
	defer pages.Put(chunk)
	r.LookAhead(blocks*mostBytesPerBlock, func(file io.Reader) {
		// A flat picture's scan repeats a byte, at two bits a block or so. A longer run is junk.
		for read, run, last := 0, 0, byte(0); run <= blocks/2+len(chunk) && size == 0; {
			var n int
			n, err = file.Read(chunk)
			if err != nil {
				return
			}
			data := chunk[:n]
			run += n
			if !bytes.Equal(data[1:], data[:n-1]) {
				run = 0
			}
			if end := afterPictureMarker(data, last); end > 0 {
				size = read + end
			}
			read, last = read+n, data[n-1]
		}
	})
	if err == io.EOF { // not errors.Is: a caller's error may wrap it
		return 0, nil
	}
	return size, err
}

// afterPictureMarker returns where the first EOI or SOI marker in data ends, or 0. The byte before data is given.
func afterPictureMarker(data []byte, before byte) int {
	for at := 0; at < len(data); {
		if m := jfif.Marker(data[at]); before == 0xFF && (m == jfif.EOI || m == jfif.SOI) {
			return at + 1
		}
		i := bytes.IndexByte(data[at:], 0xFF)
		if i < 0 {
			break
		}
		at, before = at+i+1, 0xFF
	}
	return 0
}
