package cli

import (
	"time"

	"github.com/schollz/progressbar/v3"
)

// A progress is a bar on standard error, if that is a terminal. Failing to draw
// it is no reason to stop the work.
type progress struct {
	bar                *progressbar.ProgressBar
	units, done, parts int
}

// startProgress divides each step into units, so that the bar can move within one.
func (c *console) startProgress(steps, units int) progress {
	if !isTerminal(c.stderr) {
		return progress{}
	}
	options := []progressbar.Option{
		progressbar.OptionSetWriter(c.stderr),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionThrottle(50 * time.Millisecond),
		progressbar.OptionSetRenderBlankState(true),
	}
	if units == 1 {
		options = append(options, progressbar.OptionShowCount(), progressbar.OptionShowIts(), progressbar.OptionSetItsString("files"))
	}
	return progress{bar: progressbar.NewOptions(steps*units, options...), units: units}
}

func (p *progress) step() {
	p.done, p.parts = p.done+1, 0
	if p.bar != nil {
		_ = p.bar.Set(p.done * p.units)
	}
}

// part completes one of the parts of the current step.
func (p *progress) part(of int) {
	p.parts++
	if p.bar != nil {
		_ = p.bar.Set(p.done*p.units + p.parts*(p.units-1)/of)
	}
}

// clear wipes the bar's line for a message; a later step draws it again.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

func (c *console) endProgress() {
	c.progress.clear()
	c.progress = progress{}
}
