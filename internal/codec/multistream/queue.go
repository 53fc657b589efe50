package multistream

import (
	"sync"

	"github.com/jpegkit/jpegkit/entropy"
	"github.com/jpegkit/jpegkit/huffman"
	"github.com/jpegkit/jpegkit/internal/codec/frame"
	"github.com/jpegkit/jpegkit/internal/codec/reader"
)

// A jobQueue holds the jobs of a scan, from when they are planned until no strip needs their MCUs.
type jobQueue struct {
	tables *Tables
	slots  []jobSlot

	// These count jobs.
	planned, decoded int
	current          int // that the joiner has reached
	lane             int // in that one

	next          int64 // the position, in bytes, of the first data that no job has
	exhausted     bool  // there is no more
	bytesPerBlock float32
}

type jobSlot struct {
	*Job
	lastRow int // of MCUs that may have been taken from it
}

var (
	jobPool   = sync.Pool{New: func() any { return new(Job) }}
	tablePool = sync.Pool{New: func() any { return new(Tables) }}
)

func (q *jobQueue) begin(s *entropy.Scan, tables *huffman.Tables, onlyDC [4]bool, data *reader.Window, slots int) {
	*q = jobQueue{tables: tablePool.Get().(*Tables), slots: append(q.slots[:0], make([]jobSlot, slots)...)}
	q.tables.Set(s, tables, onlyDC)
	q.bytesPerBlock = 6 // a guess, until a job has measured it
	if data.Ended() {
		q.bytesPerBlock = float32(data.End()) / float32(s.Cols*s.Rows*q.tables.MCUBlocks())
	}
}

func (q *jobQueue) release() {
	for _, slot := range q.slots {
		if slot.Job != nil {
			jobPool.Put(slot.Job)
		}
	}
	if q.tables != nil {
		tablePool.Put(q.tables)
	}
	clear(q.slots)
	q.tables, q.slots = nil, q.slots[:0]
}

func (q *jobQueue) slot(job int) *jobSlot { return &q.slots[job%len(q.slots)] }

// hasRoom reports whether a job can be planned, when so many rows have been used up.
func (q *jobQueue) hasRoom(rowsDone int) bool {
	oldest := q.planned - len(q.slots)
	return !q.exhausted && (oldest < 0 || oldest < q.current && q.slot(oldest).lastRow < rowsDone)
}

// laneAt returns the first lane that reaches beyond a bit. If pending, that is not known yet.
func (q *jobQueue) laneAt(bit int64, alone bool) (lane *Lane, pending bool) {
	for ; q.current < q.decoded; q.current, q.lane = q.current+1, 0 {
		job := q.slot(q.current)
		for ; q.lane < Lanes; q.lane++ {
			lane = &job.Lanes[q.lane]
			if lane.MCUs > 0 && lane.Position(lane.MCUs) > bit {
				return lane, false
			}
		}
		q.measure(job.Job)
	}
	return nil, q.current < q.planned || !q.exhausted && !alone
}

// measure learns from a job how much data to give to a lane. Too much is worse than too little, since a lane that is full stops.
func (q *jobQueue) measure(job *Job) {
	var least float32
	for i := range job.Lanes {
		if l := &job.Lanes[i]; l.MCUs > 0 {
			if d := float32(l.Position(l.MCUs)-l.Position(0)) / float32(8*l.MCUs*q.tables.MCUBlocks()); least == 0 || d < least {
				least = d
			}
		}
	}
	if least > 0 {
		q.bytesPerBlock = least
	}
}

// overlapMCUs is how far a lane runs on into the next, to give that time to fall into step.
const overlapMCUs = 8

// plan makes the next job from the data at or after a position.
func (q *jobQueue) plan(w *reader.Window, position int64) {
	slot := q.slot(q.planned)
	if slot.Job == nil {
		slot.Job = jobPool.Get().(*Job)
	}
	q.next = max(q.next, position)
	w.ShowRange(position, q.next+MaxData)
	q.next = min(q.next, w.End())
	if q.tables.Interval() > 0 {
		q.divideAtMarkers(slot.Job, w)
	} else {
		q.divideEvenly(slot.Job, w)
	}
	slot.lastRow, q.exhausted = -1, w.Ended() && q.next == w.End()
	q.planned++
}

func (q *jobQueue) divideEvenly(job *Job, w *reader.Window) {
	const maxOverlap = 2 << 10
	overlap := min(int64(q.bytesPerBlock*float32(overlapMCUs*q.tables.MCUBlocks()))+16, maxOverlap)
	size := int64(q.bytesPerBlock*TargetBlocks*Lanes) + 64
	if rest := w.End() - q.next; rest < size+size/4 {
		size = rest
	}
	size = min(size, MaxData-maxOverlap)
	job.SetData(w.Between(q.next, min(q.next+size+overlap, w.End())), q.next)
	for i := range int64(Lanes) {
		l := &job.Lanes[i]
		l.Start, l.Stop = q.next+size*i/Lanes, q.next+size*(i+1)/Lanes+overlap
	}
	q.next += size
}

// divideAtMarkers gives each lane whole restart intervals.
func (q *jobQueue) divideAtMarkers(job *Job, w *reader.Window) {
	segments := w.SegmentsFrom(q.next)
	if len(segments) == 0 {
		job.SetData(nil, q.next)
		q.next = w.End()
		return
	}
	each := max(TargetBlocks/(q.tables.Interval()*q.tables.MCUBlocks()), 1)
	startOf := func(i int) int64 { start, _ := segments[i].Extent(); return start }
	endOf := func(i int) int64 { _, end := segments[i].Extent(); return end }
	start := startOf(0)
	n := 1
	for n < min(len(segments), each*Lanes) && endOf(n)-start <= MaxData {
		n++
	}
	q.next = endOf(n - 1)
	job.SetData(w.Between(start, q.next), start)
	each = frame.CeilDiv(n, Lanes)
	for i := 0; i*each < n; i++ {
		job.Lanes[i].Start, job.Lanes[i].Stop = startOf(i*each), endOf(min((i+1)*each, n)-1)
	}
}
