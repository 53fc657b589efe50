package multistream

import (
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/reader"
)

// A joiner drives the plain scan decoder through rows of MCUs. It takes MCUs as read wherever
// a lane has them at the decoder's very bit, and has the decoder read the others.
type joiner struct {
	scan   *reader.ScanDecoder
	jobs   jobQueue
	layout mcuLayout
	out    *runList

	predictions [4]int16 // for each plane
	guess       int      // the next MCU in the current lane
	batch       int      // MCUs to decode before looking at the lanes again
	alone       bool     // it does not wait for jobs that have not been planned
}

// joinRow fills out with the rest of a row of MCUs. It reports false if it has stopped to wait for a job.
func (j *joiner) joinRow() (done bool) {
	d := j.scan
	for end := d.Offset + d.Cols; d.Next() < end; {
		if j.takeIntervals(end) {
			continue
		}
		c, hasData := d.Cursor()
		to := min(end, c.IntervalEnd)
		if !hasData {
			j.decode(to)
			continue
		}
		if c.InInterval == 0 {
			j.predictions = [4]int16{}
		}
		lane, pending := j.jobs.laneAt(c.Bit, j.alone)
		switch {
		case pending:
			return false
		case lane != nil && j.take(lane, c, to):
			j.batch = 1
		default:
			j.decode(min(to, d.Next()+j.batch))
			j.batch = min(2*j.batch+1, 64)
		}
	}
	return true
}

// decode has the plain decoder read up to an MCU.
func (j *joiner) decode(mcu int) {
	from, to := j.scan.Next()-j.scan.Offset, mcu-j.scan.Offset
	j.layout.clear(j.out.strip, from, to)
	j.scan.DecodeTo(mcu)
	j.out.addFromStrip(from, to)
	j.predictions = j.layout.lastDC(j.out.strip, to-1)
}

// take takes MCUs from a lane, at most up to MCU to. It reports false if the lane has none at the cursor.
func (j *joiner) take(lane *Lane, c reader.Cursor, to int) bool {
	first, found := lane.Find(c.Bit, c.InInterval, j.guess)
	if !found {
		return false
	}
	n := lane.Intact(first, to-j.scan.Next(), c.EndBit)
	if n == 0 {
		return false
	}
	from := j.scan.Next() - j.scan.Offset
	taken := run{from: from, to: from + n, inLane: lane.Run(first, n)}
	lastMCU := taken.inLane.DC[(n-1)*j.layout.blocks:]
	for plane, last := range j.layout.lastBlock[:len(j.layout.planes)] {
		taken.offsets[plane] = j.predictions[plane] - lane.Prediction(first, last)
		j.predictions[plane] = lastMCU[last] + taken.offsets[plane]
	}
	j.out.runs, j.guess = append(j.out.runs, taken), first+n
	j.scan.Advance(n, lane.Position(first+n), j.predictions)
	return true
}

// takeIntervals is a shortcut for short restart intervals. It takes whole ones, at most up to MCU to, and reports whether it took any.
func (j *joiner) takeIntervals(to int) bool {
	interval, most := j.jobs.tables.Interval(), to-j.scan.Next()
	bit, isDue := j.scan.NextInterval()
	if !isDue || interval == 0 || most < interval {
		return false
	}
	lane, _ := j.jobs.laneAt(bit, j.alone)
	if lane == nil {
		return false
	}
	first, found := lane.Find(bit, 0, j.guess)
	if !found {
		return false
	}
	from := j.scan.Next() - j.scan.Offset
	n := interval * j.scan.AdvanceIntervals(lane.Intact(first, most, math.MaxInt64)/interval, func(i int) int64 {
		return lane.Position(first + (i+1)*interval)
	})
	if n > 0 {
		j.out.runs, j.guess = append(j.out.runs, run{from: from, to: from + n, inLane: lane.Run(first, n)}), first+n
	}
	return n > 0
}
