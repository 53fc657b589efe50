package reader

import (
	"math"
	"slices"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
)

// A losslessCoder has another coder read a row's differences, and turns them into samples (T.81 H.2).
type losslessCoder struct {
	coder
	scan        *scan
	differences []int16      // of one row of MCUs
	frame       *frame.Frame // nil in a trial that only counts rows
	startsAt    int          // the row of MCUs in which the restart interval began, or -1 until it has
}

func (c *losslessCoder) begin(s *scan, inner coder) {
	size := 0
	for _, p := range s.Planes {
		size += p.Stride * p.V
	}
	c.release()
	c.coder, c.scan, c.differences = inner, s, pages.Get[int16](size)
	free := c.differences
	for i, p := range s.Planes {
		s.Planes[i].Differences, free = free[:p.Stride*p.V], free[p.Stride*p.V:]
	}
}

func (c *losslessCoder) release() {
	pages.Put(c.differences)
	*c = losslessCoder{}
}

func (c *losslessCoder) start() {
	c.coder.start()
	c.startsAt = -1
}

func (c *losslessCoder) startEmpty() {
	c.coder.startEmpty()
	c.startsAt = -1
}

// decode takes all of a row's MCUs that lie in one restart interval.
func (c *losslessCoder) decode(from, to int) (next int, err error) {
	next, err = c.coder.decode(from, to)
	s := c.scan
	row := s.Offset / s.Cols
	if c.startsAt < 0 {
		c.startsAt = row
	}
	for i := 0; i < len(s.Planes) && c.frame != nil; i++ {
		p, samples := &s.Planes[i], c.frame.Planes[s.components[i]]
		for v := range p.V {
			at, n := (row*p.V+v)*p.Stride+from*p.H, (next-from)*p.H
			var above []uint16 // an interval's first row has none, T.81 H.1.2.1
			if v > 0 || row > c.startsAt {
				above = samples[at-p.Stride:][:n]
			}
			s.predictor.Reconstruct(samples[at:][:n], p.Differences[v*p.Stride+from*p.H:], above, s.bits)
		}
	}
	return next, err
}

// collectLossless is Collect for a lossless frame.
func (r *Reader) collectLossless(lifetime Lifetime) error {
	f := &r.Frame
	var memory []uint16
	if lifetime == Kept {
		memory = make([]uint16, f.BlockCount())
	} else {
		r.samples = pages.Get[uint16](f.BlockCount())
		memory = r.samples
	}
	for i, c := range f.Components {
		f.Planes[i], memory = memory[:c.Cols*c.Rows:c.Cols*c.Rows], memory[c.Cols*c.Rows:]
	}
	verdict := r.readLosslessScan(true)
	if verdict == nil {
		f.LayOut() // the height may have shrunk
		verdict = r.Finish()
	}
	for i := range f.Components {
		if !r.scanned[i] && !IsFailure(verdict) {
			fill(f.Planes[i], 1<<(f.Bits()-1))
		}
	}
	return verdict
}

func fill(samples []uint16, v uint16) {
	for n := copy(samples, []uint16{v}); n < len(samples); {
		n += copy(samples[n:], samples[:min(n, 2048)])
	}
}

// readLosslessScan decodes the scan that has been described.
func (r *Reader) readLosslessScan(first bool) error {
	d, file := &r.scan, &r.markers.file
	if !d.decoding {
		return nil
	}
	fits := r.mayHaveLongCategory16() && (r.tryLosslessScan(false) || r.tryLosslessScan(true))
	if fits && r.options.Observer == nil {
		d.skip(file)
	} else {
		d.huffman.decoder.LongCategory16 = fits && d.huffman.decoder.LongCategory16
		r.decodeLosslessRows(&r.damage, r.options.Observer, first)
	}
	for _, i := range d.components {
		r.scanned[i] = true
		for k := 0; k < len(r.Frame.Planes[i]) && d.pointTransform > 0; k++ {
			r.Frame.Planes[i][k] <<= d.pointTransform // T.81 H.2.2
		}
	}
	return r.Stopped()
}

func (r *Reader) decodeLosslessRows(damage *damage, observer Observer, mayEndEarly bool) {
	d := &r.scan
	_ = d.begin(&r.markers.file, r.markers.tables, damage, observer) // beginScan has checked it
	d.lossless.frame = &r.Frame
	filled := 0 // rows of MCUs
	fillUpTo := func(rows int) {
		// What damage takes is left mid-gray.
		for i, p := range d.Planes {
			samples := r.Frame.Planes[d.components[i]]
			fill(samples[filled*p.V*p.Stride:min(rows*p.V*p.Stride, len(samples))], 1<<(d.bits-1))
		}
		filled = rows
	}
	for d.RowsLeft() > 0 {
		if r.Stopped() != nil {
			return
		}
		fillUpTo(filled + 1)
		d.OutputTo(frame.Strip{})
		d.decodeObservedRow(observer)
		if mayEndEarly {
			r.checkForEnd()
		}
	}
	fillUpTo(d.Rows + 4) // with the rows that only pad the last MCUs
}

// mayHaveLongCategory16 reports whether the scan can have the one difference that encoders disagree on.
func (r *Reader) mayHaveLongCategory16() bool {
	hasIt := func(p entropy.Plane) bool {
		return slices.Contains(r.markers.tables.huffman.DC[p.DCTable].Symbols, 16)
	}
	return !r.scan.scan.arithmetic && slices.ContainsFunc(r.scan.Planes, hasIt)
}

// tryLosslessScan decodes on trial in one of the two ways, and reports whether the
// samples then end just where the data does. Nothing in a file says which way it is written.
func (r *Reader) tryLosslessScan(longCategory16 bool) (fits bool) {
	d := &r.scan
	limit := min(int64(d.mcus())*int64(maxMCUBytes(&d.Scan))+windowBytes, math.MaxInt/2)
	r.markers.file.LookAhead(int(limit), func() {
		var found damage
		d.huffman.decoder.LongCategory16, d.huffman.strays = longCategory16, 0
		r.decodeLosslessRows(&found, nil, false)
		fits = found.first == nil && d.huffman.strays == 0
	})
	return fits
}
