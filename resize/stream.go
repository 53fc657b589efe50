package resize

import "github.com/jpegkit/jpegkit/colorspace"

// Plane resizes src to fill dst. The two must not overlap.
func Plane(dst, src colorspace.Plane, f Filter) {
	across, down := NewAxis(f, src.Width, dst.Width), NewAxis(f, src.Height, dst.Height)
	NewStream(across, down, func(y int, row []byte) { copy(dst.Row(y), row) }).Push(src)
}

// A Stream resizes a plane that arrives in strips, from the top down. It gives the
// same bytes as [Scratch.Row]. Its memory is in proportion to the width, whatever the ratio.
type Stream struct {
	across, down *Axis
	emit         func(y int, row []byte)
	pushed, next int // the next source row, and the next output row
	scratch      Scratch
	out          []byte

	// Rows of earlier strips that are still needed. Row y is at y % down.maxTaps.
	kept [][]byte
	rows [][]byte
	// Where an output has too many rows to keep, each is added on arrival to the
	// sums of the few outputs that need it. The first is that of output next.
	sums [][]int64
}

// NewStream returns a stream that calls emit with each output row in turn, as
// soon as its source rows have been pushed. The row is valid during the call.
func NewStream(across, down *Axis, emit func(y int, row []byte)) *Stream {
	s := &Stream{across: across, down: down, emit: emit, out: make([]byte, across.to)}
	if down.maxTaps <= maxShortTaps {
		s.kept, s.rows = make([][]byte, down.maxTaps), make([][]byte, 0, down.maxTaps)
	}
	return s
}

// Push takes the next rows of the source, and is done with their memory when it
// returns. Rows and columns beyond the axes' lengths, such as padding, are ignored.
func (s *Stream) Push(strip colorspace.Plane) {
	if s.kept == nil {
		for y := range strip.Height {
			s.accumulate(strip.Row(y))
		}
		return
	}
	top := s.pushed
	s.pushed += strip.Height
	for ; s.next < s.down.to; s.next++ {
		first, last := s.down.Needs(s.next)
		if last >= s.pushed {
			for y := max(first, top); y < s.pushed; y++ {
				kept := &s.kept[y%len(s.kept)]
				*kept = append((*kept)[:0], cut("a source row", strip.Row(y-top), 0, s.across.from)...)
			}
			return
		}
		rows := s.rows[:0]
		for y := first; y <= last; y++ {
			if y < top {
				rows = append(rows, s.kept[y%len(s.kept)])
			} else {
				rows = append(rows, strip.Row(y-top))
			}
		}
		s.scratch.Row(s.out, s.across, s.down, s.next, rows)
		s.emit(s.next, s.out)
	}
}

// accumulate adds a source row to the outputs that need it, and emits those that it completes.
func (s *Stream) accumulate(row []byte) {
	y := s.pushed
	s.pushed++
	left, right := s.across.span()
	for i := s.next; i < s.down.to && int(s.down.firsts[i]) <= y; i++ {
		if i-s.next == len(s.sums) {
			s.sums = append(s.sums, make([]int64, right-left))
		}
		addRow(s.sums[i-s.next], cut("a source row", row, left, right), s.down.weight(i, y-int(s.down.firsts[i])))
	}
	for ; s.next < s.down.to; s.next++ {
		if _, last := s.down.Needs(s.next); last > y {
			return
		}
		done := s.sums[0]
		s.scratch.rowFromSums(s.out, s.across, s.down, done)
		s.emit(s.next, s.out)
		clear(done)
		copy(s.sums, s.sums[1:])
		s.sums[len(s.sums)-1] = done
	}
}
