package forward

import (
	"sync/atomic"
	"time"
)

// When other processes want the cores, a helper only takes turns with the caller,
// and waking it costs more than a small picture can make up for. After a call
// like that, small pictures get one worker for many times what was lost.
const (
	smallBlocks  = 1 << 16
	aloneFactor  = 40
	longestAlone = 50 * time.Millisecond
)

var (
	epoch        = time.Now()
	crowdedUntil atomic.Int64 // since epoch
)

func crowded() bool { return time.Since(epoch) < time.Duration(crowdedUntil.Load()) }

// timeAlone returns how long to do without helpers after a call, given its quickest
// whole job. One worker's average job takes up to about half as long again.
func timeAlone(elapsed, quickest time.Duration, jobs int) time.Duration {
	alone := quickest * time.Duration(jobs)
	if elapsed <= alone*3/2 {
		return 0
	}
	return min(aloneFactor*(elapsed-alone), longestAlone)
}

// A pace finds out whether a call's helpers were a loss.
type pace struct {
	start    time.Time
	quickest time.Duration // 0 before the first job
}

func (p *pace) add(job time.Duration) {
	if p.quickest == 0 || job < p.quickest {
		p.quickest = job
	}
}

func (p *pace) judge(jobs int) {
	if rest := timeAlone(time.Since(p.start), p.quickest, jobs); rest > 0 && p.quickest > 0 {
		crowdedUntil.Store(int64(time.Since(epoch) + rest))
	}
}
