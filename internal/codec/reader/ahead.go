package reader

import (
	"errors"
	"math"

	"github.com/jpegkit/jpegkit/internal/codec/multistream"
)

// errPending is what a coder returns when it would rather wait for a job than decode by itself.
var errPending = errors.New("the data is being decoded ahead")

// An aheadCoder is a huffmanCoder that takes MCUs as read wherever a job has
// decoded them ahead of it. Package multistream explains why the result is the same.
type aheadCoder struct {
	*huffmanCoder
	jobs   jobQueue
	out    *runList
	layout *mcuLayout

	bit         int64    // the position in the scan
	inInterval  int      // MCUs done
	predictions [4]int16 // for each plane
	guess       int      // the next MCU in the current lane
	batch       int      // MCUs to decode before looking at the lanes again
	alone       bool     // it does not wait for jobs that have not been planned
}

func (c *aheadCoder) start() {
	c.huffmanCoder.start()
	c.bit, c.inInterval, c.predictions = 8*c.given, 0, [4]int16{}
}

func (c *aheadCoder) decode(from, to int) (next int, err error) {
	for from < to && err == nil {
		if c.empty {
			return c.decodeItself(from, to)
		}
		lane, pending := c.jobs.laneAt(c.bit, c.alone)
		if pending {
			return from, errPending
		}
		n := 0
		if lane != nil {
			n = c.take(lane, from, to)
		}
		if n > 0 {
			from, c.batch = from+n, 1
			continue
		}
		from, err = c.decodeItself(from, min(to, from+c.batch))
		c.batch = min(2*c.batch+1, 64)
	}
	return from, err
}

// take takes MCUs of the columns from..to-1 from a lane, if it has one at the decoder's position, and returns their number.
func (c *aheadCoder) take(lane *multistream.Lane, from, to int) int {
	first, found := lane.Find(c.bit, c.inInterval, c.guess)
	if !found {
		return 0
	}
	p := c.data.segment(0)
	n := lane.Intact(first, to-from, 8*p.end)
	if n == 0 {
		return 0
	}
	taken := run{from: from, to: from + n, inLane: lane.Run(first, n)}
	lastMCU := taken.inLane.DC[(n-1)*c.layout.blocks:]
	for plane, last := range c.layout.lastBlock[:len(c.scan.Planes)] {
		taken.offsets[plane] = c.predictions[plane] - lane.Prediction(first, last)
		c.predictions[plane] = lastMCU[last] + taken.offsets[plane]
	}
	c.out.runs = append(c.out.runs, taken)
	c.bit, c.inInterval, c.guess = lane.Position(first+n), c.inInterval+n, first+n
	c.decoder.SkipTo(c.bit-8*p.start, c.predictions)
	c.findCorruption()
	c.refill()
	return n
}

// takeIntervals is a shortcut for short restart intervals. It takes whole ones, up to
// most MCUs from column from on, for as long as nothing about them is unusual. The
// first has the given number, and would be the window's current segment. It returns how many it took.
func (c *aheadCoder) takeIntervals(first, from, most int, a *audit) (n int) {
	w, interval := c.data, c.jobs.tables.Interval()
	const spare = 3 // segments, so that the window need not be refilled
	if interval == 0 || first == 0 || most < interval || w.held() <= spare {
		return 0
	}
	lane, _ := c.jobs.laneAt(8*w.segment(0).start, c.alone)
	if lane == nil {
		return 0
	}
	mcu, found := lane.Find(8*w.segment(0).start, 0, c.guess)
	if !found {
		return 0
	}
	for limit := min(lane.Intact(mcu, most, math.MaxInt64)/interval, w.held()-spare); n < limit; n++ {
		p := w.segment(n)
		endsWithSegment := (lane.Position(mcu+(n+1)*interval)+7)/8 == p.end
		if p.marker != markerBefore(first+n) || p.reserved != 0 || !endsWithSegment {
			break
		}
		a.claimData(p, p.end)
	}
	if n > 0 {
		c.guess = mcu + n*interval
		c.out.runs = append(c.out.runs, run{from: from, to: from + n*interval, inLane: lane.Run(mcu, n*interval)})
		w.first += n
	}
	return n
}

// decodeItself runs the Huffman decoder.
func (c *aheadCoder) decodeItself(from, to int) (next int, err error) {
	c.layout.clear(c.out.strip, from, to)
	next, err = c.huffmanCoder.decode(from, to)
	c.out.addFromStrip(from, min(next+1, to)) // with the MCU in which the data ran out
	if err == nil && !c.empty {
		c.bit, c.inInterval = 8*c.data.segment(0).start+c.decoder.Position(), c.inInterval+next-from
		c.predictions = c.layout.lastDC(c.out.strip, next-1)
	}
	return next, err
}
