package png

import (
	"io"

	"github.com/jpegkit/jpegkit/internal/formats"
)

// An excerpt is the parts of a file that image/png is shown, as it refuses a bad checksum even in a chunk that it skips.
type excerpt []formats.Span

func (e *excerpt) add(from, to int64) {
	if last := len(*e) - 1; last >= 0 && (*e)[last].End() == from {
		(*e)[last].Length += to - from
		return
	}
	*e = append(*e, formats.Span{Offset: from, Length: to - from})
}

// An excerptReader gives one part after another.
type excerptReader struct {
	source *formats.Source
	rest   excerpt
	done   int64 // bytes of the first of those
}

func (r *excerptReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		return 0, io.EOF
	}
	part := r.rest[0]
	p = p[:min(int64(len(p)), part.Length-r.done)]
	if err := r.source.Fill(p, part.Offset+r.done); err != nil {
		return 0, err
	}
	r.done += int64(len(p))
	if r.done == part.Length {
		r.rest, r.done = r.rest[1:], 0
	}
	return len(p), nil
}
