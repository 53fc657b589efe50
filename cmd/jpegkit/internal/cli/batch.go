package cli

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A tally counts the inputs of a batch that went wrong.
type tally struct{ failed, damaged int }

// note counts an input's outcome, and reports it if it was bad.
func (t *tally) note(c *console, err error) {
	switch {
	case err == nil:
		return
	case isDamage(err):
		t.damaged++
	default:
		t.failed++
	}
	c.complain(err)
}

func (t *tally) outcome() error {
	switch {
	case t.failed > 0:
		return errReported
	case t.damaged > 0:
		return statusError{errReported, statusDamaged}
	}
	return nil
}

// forEach does work that prints its own results for each input, and goes on past a failure.
func (c *console) forEach(inputs []string, work func(input string) error) error {
	var t tally
	for _, input := range inputs {
		t.note(c, work(input))
	}
	return t.outcome()
}

// batch does work for each input. With several, it goes on past a failure, shows
// progress on a terminal and ends with a summary in which done is the verb.
func (c *console) batch(inputs []string, done string, work func(input string) error) error {
	if len(inputs) == 1 {
		return work(inputs[0])
	}
	return c.runBatch(c.startProgress(len(inputs), 1), inputs, done, work)
}

// longBatch is a batch that shows progress within an input, even the only one.
func (c *console) longBatch(inputs []string, done string, work func(input string) error) error {
	return c.runBatch(c.startProgress(len(inputs), 1000), inputs, done, work)
}

func (c *console) runBatch(p progress, inputs []string, done string, work func(input string) error) error {
	var t tally
	c.progress = p
	defer func() {
		c.progress.clear()
		c.progress = progress{}
	}()
	for _, input := range inputs {
		t.note(c, work(input))
		c.progress.step()
	}
	if len(inputs) == 1 {
		return t.outcome()
	}
	summary := fmt.Sprintf("%s %d of %d files", done, len(inputs)-t.failed, len(inputs))
	if t.damaged > 0 {
		summary += fmt.Sprintf(", %d from damaged input", t.damaged)
	}
	if t.failed > 0 {
		summary += fmt.Sprintf("; %d failed", t.failed)
	}
	c.remark(summary)
	return t.outcome()
}

// convert is a batch that writes a file for each input.
func (c *console) convert(outputs *outputs, inputs []string, done string, work func(input string, out output) error) error {
	return c.batch(inputs, done, func(input string) error {
		out, err := outputs.claim(input)
		if err != nil {
			return err
		}
		return work(input, out)
	})
}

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
		progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(50 * time.Millisecond),
		progressbar.OptionSetRenderBlankState(true),
	}
	if units == 1 {
		options = append(options, progressbar.OptionShowCount())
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
