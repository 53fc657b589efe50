package cli

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"
)

// batch does work for each input. With several, it goes on past a failure, shows
// progress on a terminal and ends with a summary in which done is the verb.
func (c *console) batch(inputs []string, done string, work func(input string) error) error {
	if len(inputs) == 1 {
		return work(inputs[0])
	}
	p := c.startProgress(len(inputs))
	failed := 0
	for _, input := range inputs {
		if err := work(input); err != nil {
			failed++
			p.clear()
			c.complain(err)
		}
		p.step()
	}
	p.clear()
	summary := fmt.Sprintf("%s %d of %d files", done, len(inputs)-failed, len(inputs))
	if failed == 0 {
		c.remark(summary)
		return nil
	}
	c.remark(fmt.Sprintf("%s; %d failed", summary, failed))
	return errReported
}

// A progress is a bar on standard error, if that is a terminal. Failing to draw
// it is no reason to stop the work.
type progress struct{ bar *progressbar.ProgressBar }

func (c *console) startProgress(steps int) progress {
	if !isTerminal(c.stderr) {
		return progress{}
	}
	return progress{progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(c.stderr),
		progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionSetRenderBlankState(true),
	)}
}

func (p progress) step() {
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

// clear wipes the bar's line for a message; a later step draws it again.
func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
