package reader

import (
	"sync/atomic"

	"github.com/jpegkit/jpegkit/dct"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/machine/pages"
	"github.com/jpegkit/jpegkit/internal/machine/parallel"
)

// A Stream decodes a picture that is InOneScan as its strips are wanted, so that
// only a few are in memory. It is a source for package render.
type Stream struct {
	reader *Reader
	layout frame.Frame // as it was at the start
	height atomic.Int32

	decode   parallel.Stage
	consumer *parallel.Stage
	rows     int
	slots    int
	memory   []dct.Block
}

// Stream returns the picture's strips. It is valid until Finish.
func (r *Reader) Stream() *Stream {
	s := &r.stream
	if s.reader == nil {
		s.reader, s.decode = r, parallel.Stage{OnCaller: true, Ready: s.hasRoom, Do: s.decodeStrip}
	}
	s.layout = r.Frame
	_, s.rows = r.Frame.MCUs()
	s.height.Store(int32(r.Frame.Height))
	return s
}

// Stages appends the stages that bring strips in, for a consumer that uses one up in each of its items.
func (s *Stream) Stages(stages []*parallel.Stage, consumer *parallel.Stage, workers int) []*parallel.Stage {
	s.consumer, s.slots = consumer, min(parallel.Slots(workers), s.rows)
	s.memory = pages.Get[dct.Block](s.slots * s.layout.StripBlocks())
	return append(stages, &s.decode)
}

func (s *Stream) hasRoom(row int) bool { return row < s.rows && row < s.consumer.Done()+s.slots }

func (s *Stream) decodeStrip(_, row int) error {
	blocks := s.slot(row)
	clear(blocks)
	s.reader.readStrip(s.layout.StripIn(blocks))
	s.height.Store(int32(s.reader.Frame.Height))
	return nil
}

func (s *Stream) slot(row int) []dct.Block {
	n := s.layout.StripBlocks()
	return s.memory[row%s.slots*n:][:n]
}

// Has reports whether a strip has come in.
func (s *Stream) Has(row int) bool { return row < s.decode.Done() }

// Strip returns a strip that has come in.
func (s *Stream) Strip(_, row int) frame.Strip { return s.layout.StripIn(s.slot(row)) }

// Height returns the picture's height. It shrinks, if at all, before the strip in which the picture ends comes in.
func (s *Stream) Height() int { return int(s.height.Load()) }

func (s *Stream) release() {
	pages.Put(s.memory)
	s.memory, s.consumer, s.layout = nil, nil, frame.Frame{}
}
